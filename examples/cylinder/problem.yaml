version: 1
name: cylinder
description: >-
  Steady flow with inertia past a cylinder in a channel. With speed 0.3 and radius 0.05 it is case 2D-1 of
  Schäfer and Turek, whose coefficients are 500 times these forces.
parameters:
  - { name: speed, min: 0.05, max: 0.6, description: The peak of the inflow }
  - { name: radius, min: 0.04, max: 0.06 }
geometry:
  regions:
    fluid:
      outline: { rectangle: [[0, 0], [2.2, 0.41]], boundary: { left: inlet, right: outlet } }
      holes:
        - { circle: { centre: [0.2, 0.2], radius: radius }, boundary: cylinder }
mesh: { size: 0.05, curveAngle: 4, growth: 0.12, estimateError: true }
physics:
  type: navier-stokes
  density: 1
  viscosity: 0.001
  boundaries:
    inlet: { inflow: 4 * speed * y * (0.41 - y) / 0.41^2 }
    outlet: no-stress
    otherwise: no-slip
outputs:
  drag: { quantity: force, over: cylinder, along: [1, 0] }
  lift: { quantity: force, over: cylinder, along: [0, 1] }
  pressure_drop: { quantity: pressure-drop, from: inlet, to: outlet }
