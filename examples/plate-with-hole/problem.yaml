version: 1
name: plate-with-hole
description: >-
  A quarter of a steel plate with an elliptical hole, under tension, in mm and MPa. It shows how the
  hole's shape concentrates the stress.
parameters:
  - { name: a, min: 10, max: 30, unit: mm, description: The hole's half axis along the load }
  - { name: b, min: 10, max: 30, unit: mm, description: The hole's half axis across the load }
  - { name: poisson, min: 0.2, max: 0.4 }
geometry:
  points: { crown: [0, b] }
  regions:
    plate:
      outline:
        - [a, 0]
        - { to: [100, 0], boundary: mirrors }
        - { to: [100, 100], boundary: pulled }
        - [0, 100]
        - { to: crown, boundary: mirrors }
        - { to: [a, 0], centre: [0, 0], axes: [a, b], boundary: hole }
mesh: { size: 14, sizes: { crown: 0.25 }, grading: 1, curveAngle: 3, estimateError: true }
physics:
  type: elasticity
  plane: stress
  modulus: 210000
  poisson: poisson
  boundaries:
    mirrors: symmetry
    pulled: { traction: [100, 0] }
outputs:
  stretch: { mean: ux, over: pulled, unit: mm }
  hole_stress: { value: sxx, at: [0, b], unit: MPa }
training: { tolerance: 1e-3 }
