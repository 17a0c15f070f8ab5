version: 1
name: bimetal
description: >-
  A strip of steel and brass, clamped to a hot wall and cooled by the air, in SI units and °C. The brass
  expands more, so the strip bends towards the steel.
parameters:
  - {
      name: brass,
      min: 0.0005,
      max: 0.002,
      scale: log,
      unit: m,
      description: The thickness of the brass,
    }
  - { name: hot, min: 60, max: 200, unit: °C, description: The wall's temperature }
  - { name: air, min: 5, max: 100, unit: W/m²K, description: On every other side }
geometry:
  regions:
    steel:
      outline: { rectangle: [[0, -0.001], [0.05, 0]], boundary: { left: wall, right: tip } }
    brass:
      outline: { rectangle: [[0, 0], [0.05, brass]], boundary: { left: wall, right: tip } }
mesh: { size: 0.001, grading: 1, estimateError: true }
physics:
  type: elasticity
  plane: stress
  stressFree: 20
  regions:
    steel: { modulus: 200e9, poisson: 0.3, expansion: 12e-6 }
    brass: { modulus: 100e9, poisson: 0.34, expansion: 19e-6 }
  boundaries:
    wall: clamped
  heat:
    regions:
      steel: { conductivity: 50 }
      brass: { conductivity: 110 }
    boundaries:
      wall: { value: hot }
      otherwise: { transfer: air, ambient: 20 }
outputs:
  deflection: { mean: uy, over: tip, unit: m }
  tip_temperature: { mean: T, over: tip, unit: °C }
training: { tolerance: 5e-3, samples: 300 }
