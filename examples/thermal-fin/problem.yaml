version: 1
name: thermal-fin
description: >-
  A post with eight plates, heated at its root and cooled on every other face. Thicker plates and
  a stronger air flow both keep the root cooler.
parameters:
  - { name: bi, min: 0.1, max: 0.9 } # the Biot number
  - { name: t, min: 0.2, max: 0.4 } # the plates' thickness
geometry:
  regions:
    post: { outline: { rectangle: [[-0.5, 0], [0.5, 4]], boundary: { bottom: root } } }
    left1: { outline: { rectangle: [[-2.5, 1 - t], [-0.5, 1]] } }
    left2: { outline: { rectangle: [[-2.5, 2 - t], [-0.5, 2]] } }
    left3: { outline: { rectangle: [[-2.5, 3 - t], [-0.5, 3]] } }
    left4: { outline: { rectangle: [[-2.5, 4 - t], [-0.5, 4]] } }
    right1: { outline: { rectangle: [[0.5, 1 - t], [2.5, 1]] } }
    right2: { outline: { rectangle: [[0.5, 2 - t], [2.5, 2]] } }
    right3: { outline: { rectangle: [[0.5, 3 - t], [2.5, 3]] } }
    right4: { outline: { rectangle: [[0.5, 4 - t], [2.5, 4]] } }
  extrude: [{ thickness: 1, cells: 3 }]
mesh: { size: 0.4, estimateError: true }
physics:
  type: diffusion
  boundaries:
    root: { flux: 1 }
    otherwise: { transfer: bi }
outputs:
  t_root: { integral: u, over: root }
  volume: { integral: 1 }
