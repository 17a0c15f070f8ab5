version: 1
name: bend
description: Potential flow through a channel that turns by 0.8 radians between two straight legs.
parameters:
  - { name: half_width, min: 0.05, max: 0.2 }
define:
  inner: 1 - half_width
  outer: 1 + half_width
  turn: 0.8
  leg: 0.8
geometry:
  regions:
    fluid:
      outline:
        - [inner, -leg]
        - { to: [outer, -leg], boundary: inlet }
        - [outer, 0]
        - { to: [outer * cos(turn), outer * sin(turn)], centre: [0, 0] }
        - [outer * cos(turn) - leg * sin(turn), outer * sin(turn) + leg * cos(turn)]
        - to: [inner * cos(turn) - leg * sin(turn), inner * sin(turn) + leg * cos(turn)]
          boundary: outlet
        - [inner * cos(turn), inner * sin(turn)]
        - { to: [inner, 0], centre: [0, 0] }
mesh: { grading: 1, curveAngle: 1, estimateError: true }
physics:
  type: potential-flow
  boundaries:
    inlet: { flux: 1 }
    outlet: { value: 0 }
outputs:
  inlet_potential: { mean: phi, over: inlet }
