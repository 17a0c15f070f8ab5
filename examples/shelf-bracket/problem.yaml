version: 1
name: shelf-bracket
description: >-
  Half of an aluminium bracket with a pierced rib, in mm, N, MPa and kg. It is bolted to a wall along two
  strips, and carries a load at its tip.
parameters:
  - { name: shelf, min: 6, max: 10, unit: mm, description: The shelf's thickness }
  - { name: rib, min: 4, max: 8, unit: mm, description: The whole rib's thickness }
  - { name: load, min: 100, max: 600, default: 400, unit: N, description: On the whole bracket }
geometry:
  regions:
    back:
      outline:
        - [0, shelf]
        - [-8, shelf]
        - { to: [-8, -12], boundary: bolts }
        - [-8, -54]
        - { to: [-8, -70], boundary: bolts }
        - [0, -70]
    shelf: { outline: { rectangle: [[0, 0], [100, shelf]], boundary: { right: tip } } }
    rib:
      outline: [[0, 0], [0, -60], [70, -6], [70, 0]]
      holes: [{ circle: { centre: [20, -19], radius: 10 }, boundary: hole }]
  extrude:
    - { thickness: rib / 2, bottom: middle, cells: 2 }
    - { thickness: 20 - rib / 2, regions: [back, shelf] }
mesh: { size: 3.4, grading: 1, curveAngle: 12, estimateError: true }
physics:
  type: elasticity
  modulus: 70000
  poisson: 0.33
  density: 2.7e-6
  boundaries:
    bolts: clamped
    middle: symmetry
    tip: { force: [0, -load / 2, 0] }
outputs:
  sag: { mean: -uy, over: tip, unit: mm }
  hole_stress: { max: mises, over: hole, unit: MPa }
  mass: { quantity: mass, factor: 2, unit: kg }
training: { tolerance: 1e-3 }
