version: 1
name: vorticity-2d
description: >-
  The suction through the sides of a body in a channel that leaves the least vorticity in its wake.
parameters:
  - { name: length, min: 0.1, max: 0.35 } # of the body's flat sides
  - { name: inflow, min: 0.5, max: 5 }
  - { name: weight, min: 1, max: 1000, scale: log } # how cheap the control is
define:
  rear: 0.9 + length
  end: rear + 11 / 15 * (2 - rear)
geometry:
  regions:
    fluid:
      outline:
        rectangle: [[0, 0], [2, 1]]
        boundary: { left: inlet, right: outlet, bottom: mirror, top: mirror }
      holes:
        - - [0.9, 0.4]
          - { to: [rear, 0.4], boundary: sides }
          - [rear, 0.6]
          - { to: [0.9, 0.6], boundary: sides }
          - { to: [0.8, 0.5], centre: [0.9, 0.5] }
          - { to: [0.9, 0.4], centre: [0.9, 0.5] }
    wake: { outline: [[rear, 0.4], [end, 0.2], [end, 0.8], [rear, 0.6]] }
mesh: { size: 0.2, curveAngle: 10, grading: 60, growth: 0.7, estimateError: true }
physics:
  type: stokes
  boundaries:
    inlet: { velocity: [inflow, 0] }
    mirror: symmetry
    outlet: no-stress
    otherwise: no-slip
  control: { type: dirichlet, over: sides, direction: normal, penalty: 1 / weight, cost: cost }
outputs:
  cost: { quantity: enstrophy, over: wake }
training: { tolerance: 5e-3 }
