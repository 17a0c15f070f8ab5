version: 1
name: graetz
description: >-
  Heat carried along a channel, past a heated stretch of wall. The misfit compares the temperature
  downstream with that of one design, which optimization can recover.
parameters:
  - { name: length, min: 1, max: 5 } # of the heated stretch
  - { name: root_peclet, min: 1, max: 7 }
  - { name: angle, min: 0, max: pi/4 } # turns the flow towards the bottom wall
  - { name: phase, min: 0, max: pi/2 } # shares the heating between the walls
define:
  end: 1 + length
  profile: (x - 1) * (end - x)
geometry:
  regions:
    entry:
      outline: { rectangle: [[0, 0], [1, 1]] }
    heated:
      outline: { rectangle: [[1, 0], [end, 1]], boundary: { bottom: bottom, top: top } }
    observed:
      outline: { rectangle: [[end, 0], [end + 2, 1]], boundary: { right: outlet } }
mesh: { size: 0.07, grading: 1, estimateError: true }
physics:
  type: diffusion
  diffusion: 1 / root_peclet^2
  convection: [10 * cos(angle) * y * (1 - y), -sin(angle)]
  boundaries:
    bottom: { value: cos(phase) * profile }
    top: { value: sin(phase) * profile }
    outlet: { flux: 0 }
    otherwise: { value: 0 }
outputs:
  heat: { integral: u, over: observed }
  misfit:
    misfit: L2
    over: observed
    target: { length: 3, root_peclet: 4, angle: pi/10, phase: 1 }
training: { tolerance: 0.01, maxSize: 110 }
