version: 1
name: added-mass
description: The added mass of a rectangular body that heaves in a tank, below a free surface.
parameters:
  - { name: half_width, min: 0.5, max: 3.5 } # of the body
  - { name: surface, min: 4, max: 8 } # the level of the free surface
  - { name: height, min: 0.1, max: 3.2 } # of the body
geometry:
  regions:
    fluid:
      outline: { rectangle: [[-4, -1], [4, surface]], boundary: { top: free_surface } }
      holes:
        - rectangle: [[-half_width, 0.5], [half_width, 0.5 + height]]
          boundary: { top: top, bottom: bottom }
mesh: { growth: 0.35, estimateError: true }
physics:
  type: potential-flow
  boundaries:
    free_surface: { value: 0 }
    top: { flux: 1 }
    bottom: { flux: -1 }
outputs:
  added_mass:
    - { integral: phi, over: top }
    - { integral: -phi, over: bottom }
training: { norm: energy, tolerance: 3e-3 }
