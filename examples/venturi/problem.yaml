version: 1
name: venturi
description: Potential flow through half of a channel with a narrow throat and rounded corners.
parameters:
  - { name: height, min: 0.25, max: 0.5 } # of the throat
  - { name: length, min: 2, max: 4 } # of the throat
  - { name: radius, min: 0.1, max: 0.2 } # of the corners
define: { h: height, r: radius, end: 4 + length }
geometry:
  regions:
    fluid:
      outline:
        - [0, 0]
        - { to: [0, 1], boundary: inlet }
        - [4 - r, 1]
        - { to: [4, 1 - r], centre: [4 - r, 1 - r] }
        - [4, h + r]
        - { to: [4 + r, h], centre: [4 + r, h + r] }
        - [end - r, h]
        - { to: [end, h + r], centre: [end - r, h + r] }
        - [end, 1 - r]
        - { to: [end + r, 1], centre: [end + r, 1 - r] }
        - [end + 4, 1]
        - { to: [end + 4, 0], boundary: outlet }
mesh: { estimateError: true }
physics:
  type: potential-flow
  boundaries:
    inlet: { flux: 1 }
    outlet: { value: 0 }
outputs:
  inlet_potential: { mean: phi, over: inlet }
