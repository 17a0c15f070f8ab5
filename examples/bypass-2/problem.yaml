version: 1
name: bypass-2
description: Stokes flow driven by a uniform force up an artery, and out through its side branch.
parameters:
  - { name: tau, min: 0.1, max: 1.45 } # the artery's length on each side of the branch
  - { name: rho, min: 0.1, max: 1.9 } # the artery's width
geometry:
  regions:
    artery: { outline: { rectangle: [[0, 0], [rho, 3]], boundary: { bottom: inlet } } }
    branch: { outline: { rectangle: [[rho, tau], [2, 3 - tau]], boundary: { right: outlet } } }
mesh: { size: 0.18, estimateError: true }
physics:
  type: stokes
  viscosity: 0.04
  force: [0, 10]
  boundaries:
    inlet: no-stress
    outlet: no-stress
    otherwise: no-slip
outputs:
  power: { quantity: power }
training: { tolerance: 1e-3 }
