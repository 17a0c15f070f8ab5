version: 1
name: bypass-3
description: Stokes flow stirred by a force in a closed artery with a side branch that tilts.
parameters:
  - { name: tau, min: 0.1, max: 1.45 } # the artery's length on each side of the branch
  - { name: rho, min: 0.1, max: 1.9 } # the artery's width
  - { name: theta, min: 0, max: pi/3 } # the branch's angle
define:
  top: 3 - tau
  rise: (2 - rho) * tan(theta)
geometry:
  regions:
    fluid:
      # prettier-ignore
      outline: [[0, 0], [rho, 0], [rho, tau], [2, tau + rise], [2, top + rise], [rho, top], [rho, 3], [0, 3]]
mesh: { size: 0.25, grading: 4, estimateError: true }
physics:
  type: stokes
  viscosity: 0.04
  force: [0, 10 * x]
  boundaries:
    otherwise: no-slip
outputs:
  power: { quantity: power }
training: { tolerance: 1e-2, maxCells: 128 }
