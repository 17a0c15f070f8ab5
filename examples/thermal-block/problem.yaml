# -div(k grad u) = 1 on the unit square, with u = 0 on its boundary.
#
#   y = 1 +----+----+
#         | k3 | k4 |
#         +----+----+
#         | k1 | k2 |
#   y = 0 +----+----+
#       x = 0     x = 1
#
# The unknowns are the 79 x 79 inner nodes of a graded mesh of biquadratic elements, numbered along
# x first. scripts/thermal-block.ts assembles the matrices.
version: 1
name: thermal-block
description: >-
  Steady heat conduction in a unit square of four blocks, heated uniformly and held at zero on its
  boundary. The conductivities are k1 (lower left), k2 (lower right), k3 (upper left) and k4 (upper
  right); the output is the mean temperature.
parameters:
  - { name: k1, min: 0.1, max: 1 }
  - { name: k2, min: 0.1, max: 1 }
  - { name: k3, min: 0.1, max: 1 }
  - { name: k4, min: 0.1, max: 1 }
system:
  operator:
    - { coefficient: k1, matrix: a1.mtx.gz }
    - { coefficient: k2, matrix: a2.mtx.gz }
    - { coefficient: k3, matrix: a3.mtx.gz }
    - { coefficient: k4, matrix: a4.mtx.gz }
  load:
    - { coefficient: 1, vector: f.mtx.gz }
outputs:
  # The load holds the integral of each basis function, so it also gives the integral of u.
  mean: { linear: [{ coefficient: 1, vector: f.mtx.gz }] }
