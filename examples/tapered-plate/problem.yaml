version: 1
name: tapered-plate
description: A tapered steel plate that is clamped at one end, with its sag and its six lowest frequencies in its own plane.
parameters:
  - { name: length, min: 8, max: 12, unit: m }
  - { name: tip, min: 0.5, max: 3, scale: log, unit: m, description: The height of the free end. }
geometry:
  regions:
    plate:
      outline:
        - [0, -2.5]
        - [length, -tip / 2]
        - { to: [length, tip / 2], boundary: end }
        - [0, 2.5]
        - { to: [0, -2.5], boundary: root }
mesh: { size: 0.9, grading: 8, estimateError: true }
physics:
  type: elasticity
  plane: stress
  modulus: 200e9
  poisson: 0.3
  density: 8000
  gravity: [0, -9.81]
  boundaries:
    root: clamped
outputs:
  sag: { mean: uy, over: end, unit: m }
  f1: { frequency: 1, unit: Hz }
  f2: { frequency: 2, unit: Hz }
  f3: { frequency: 3, unit: Hz }
  f4: { frequency: 4, unit: Hz }
  f5: { frequency: 5, unit: Hz }
  f6: { frequency: 6, unit: Hz }
training: { tolerance: 8e-5, samples: 200 }
