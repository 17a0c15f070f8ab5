version: 1
name: bypass-1
description: >-
  Stokes flow stirred by a force in a closed artery with a side branch, whose width is the one
  parameter.
parameters:
  - { name: tau, min: 0.1, max: 1.45 } # the artery's length on each side of the branch
geometry:
  regions:
    artery: { outline: { rectangle: [[0, 0], [1, 3]] } }
    branch: { outline: { rectangle: [[1, tau], [2, 3 - tau]] } }
mesh: { size: 0.3, estimateError: true }
physics:
  type: stokes
  viscosity: 0.04
  force: [0, 10 * x]
  boundaries:
    otherwise: no-slip
outputs:
  power: { quantity: power }
