version: 1
name: naca
description: >-
  Potential flow round a four-digit NACA profile. The misfit compares the velocity behind it with
  that of one design, which optimization can recover.
parameters:
  - { name: thickness, min: 0.04, max: 0.24 }
  - { name: camber, min: 0, max: 0.012 }
  - { name: angle, min: -0.45 * pi, max: 0.45 * pi } # of the inflow
define:
  # The chord runs from 0 to 1 as s^2 does, which keeps the nose smooth in s.
  half: 5 * thickness * (0.2969*s - 0.126*s^2 - 0.3516*s^4 + 0.2843*s^6 - 0.1036*s^8)
  line: 4 * camber * s^2 * (1 - s^2)
geometry:
  regions:
    air:
      outline:
        rectangle: [[-2, -2], [4, 2]]
        boundary: { left: inflow, bottom: inflow, top: inflow, right: outflow }
      holes:
        - - { curve: [s^2, line + half], boundary: wing }
          - { curve: [s^2, line - half], s: [1, 0], boundary: wing }
    wake:
      outline: { rectangle: [[1.1, -0.5], [2.1, 0.5]] }
mesh: { size: 0.163, estimateError: true }
physics:
  type: potential-flow
  boundaries:
    inflow: { flux: -cos(angle) * n_x - sin(angle) * n_y }
    outflow: { value: -sin(angle) * y }
outputs:
  misfit:
    misfit: gradient
    over: wake
    target: { thickness: 0.15, camber: 0.006, angle: pi/6 }
training: { tolerance: 0.001, samples: 300 }
