version: 1
name: bypass-3
description: Stokes flow stirred by a force in a closed artery with a side branch that tilts.
parameters:
  - { name: tau, min: 0.1, max: 1.45 } # the artery's length on each side of the branch
  - { name: rho, min: 0.1, max: 1.9 } # the artery's width
  - { name: theta, min: 0, max: pi/3 } # the branch's angle
define:
  top: 3 - tau
  a: (2 - rho) / 20 # a step along the branch
  b: a * tan(theta)
# prettier-ignore
geometry:
  regions:
    artery: { outline: { rectangle: [[0, 0], [rho, 3]] } }
    junction: { outline: { rectangle: [[0, tau], [rho, top]] } } # lets the artery stretch along its axes
    branch: { outline: [[rho, tau], [2, tau + 20*b], [2, top + 20*b], [rho, top]] }
    # Strips line the nodes up across the branch, which keeps the mesh accurate when it is a sliver.
    s1: { outline: [[rho+1*a, tau+1*b], [rho+2*a, tau+2*b], [rho+2*a, top+2*b], [rho+1*a, top+1*b]] }
    s2: { outline: [[rho+3*a, tau+3*b], [rho+4*a, tau+4*b], [rho+4*a, top+4*b], [rho+3*a, top+3*b]] }
    s3: { outline: [[rho+5*a, tau+5*b], [rho+6*a, tau+6*b], [rho+6*a, top+6*b], [rho+5*a, top+5*b]] }
    s4: { outline: [[rho+7*a, tau+7*b], [rho+8*a, tau+8*b], [rho+8*a, top+8*b], [rho+7*a, top+7*b]] }
    s5: { outline: [[rho+9*a, tau+9*b], [rho+10*a, tau+10*b], [rho+10*a, top+10*b], [rho+9*a, top+9*b]] }
    s6: { outline: [[rho+11*a, tau+11*b], [rho+12*a, tau+12*b], [rho+12*a, top+12*b], [rho+11*a, top+11*b]] }
    s7: { outline: [[rho+13*a, tau+13*b], [rho+14*a, tau+14*b], [rho+14*a, top+14*b], [rho+13*a, top+13*b]] }
    s8: { outline: [[rho+15*a, tau+15*b], [rho+16*a, tau+16*b], [rho+16*a, top+16*b], [rho+15*a, top+15*b]] }
    s9: { outline: [[rho+17*a, tau+17*b], [rho+18*a, tau+18*b], [rho+18*a, top+18*b], [rho+17*a, top+17*b]] }
    s10: { outline: [[rho+19*a, tau+19*b], [rho+20*a, tau+20*b], [rho+20*a, top+20*b], [rho+19*a, top+19*b]] }
mesh: { size: 0.25, grading: 4 }
physics:
  type: stokes
  viscosity: 0.04
  force: [0, 10 * x]
  boundaries:
    otherwise: no-slip
outputs:
  power: { quantity: power }
training: { tolerance: 1e-2, maxCells: 128 }
