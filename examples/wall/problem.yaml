version: 1
name: wall
description: A wall that is heated on one face and cooled on the other, as a first model in time.
parameters:
  - { name: thickness, min: 0.5, max: 2 }
  - { name: fan, min: 1, max: 5 }
  - { name: power, min: 0, max: 10 }
geometry:
  regions:
    wall:
      { outline: { rectangle: [[0, 0], [thickness, 1]], boundary: { left: heater, right: air } } }
mesh: { size: 0.2, estimateError: true }
physics:
  type: diffusion
  capacity: 4
  boundaries:
    heater: { flux: power }
    air: { transfer: fan, ambient: 20 }
time: { step: 0.1, initial: 20 }
outputs:
  hot: { mean: u, over: heater }
training: { tolerance: 1e-4, samples: 300 }
