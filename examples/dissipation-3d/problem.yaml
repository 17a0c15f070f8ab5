version: 1
name: dissipation-3d
description: >-
  The suction through the sides of a block in a duct that leaves the least dissipation in its wake.
  A quarter is meshed, above the planes of symmetry y = 0.5 and z = 0.
parameters:
  - { name: length, min: 0.1, max: 0.3 } # of the body's flat sides
  - { name: inflow, min: 0.5, max: 5 }
  - { name: weight, min: 1, max: 1000, scale: log } # how cheap the control is
define:
  rear: 0.9 + length
  end: rear + 11 / 15 * (2 - rear)
geometry:
  regions:
    fluid:
      outline:
        - [0, 0.5]
        - { to: [2, 0.5], boundary: mirror }
        - { to: [2, 1], boundary: outlet }
        - { to: [0, 1], boundary: mirror }
        - { to: [0, 0.5], boundary: inlet }
    body:
      outline:
        - [rear, 0.5]
        - [rear, 0.6]
        - { to: [0.9, 0.6], boundary: side }
        - { to: [0.8, 0.5], centre: [0.9, 0.5] }
    wake: { outline: [[rear, 0.5], [end, 0.5], [end, 0.8], [rear, 0.6]] }
  extrude:
    - { thickness: 0.2, regions: [fluid, wake], bottom: mirror }
    - { thickness: 0.2, regions: { fluid: fluid, body: fluid, wake: fluid }, top: mirror }
mesh: { size: 0.1, sizes: { side: 0.04 }, estimateError: true }
physics:
  type: stokes
  element: P1-P1
  boundaries:
    inlet: { velocity: [inflow, 0, 0] }
    mirror: symmetry
    outlet: no-stress
    otherwise: no-slip
  control: { type: dirichlet, over: side, direction: normal, penalty: 1 / weight, cost: cost }
outputs:
  cost: { quantity: dissipation, over: wake, factor: 0.5 }
training: { tolerance: 5e-3 }
