version: 1
name: moving-source
description: >-
  A laser spot on a steel strip 2 mm thick, whose one end is clamped in a cold jaw, in SI units. The
  temperature is the rise above the room's. In a run, make the spot's place a signal.
parameters:
  - { name: spot, min: 0.02, max: 0.08, unit: m, description: The spot's distance from the jaw }
  - { name: power, min: 0, max: 20, unit: W }
  - { name: air, min: 10, max: 100, scale: log, unit: W/m²K, description: On both faces }
define:
  thickness: 0.002
  radius: 0.006
  beam: power / (pi * radius^2) * exp(-((x - spot)^2 + (y - 0.012)^2) / radius^2)
geometry:
  regions:
    strip: { outline: { rectangle: [[0, 0], [0.1, 0.03]], boundary: { left: jaw } } }
mesh: { size: 0.0015, estimateError: true }
physics:
  type: diffusion
  conductivity: 45
  capacity: 3.6e6
  reaction: 2 * air / thickness
  source: beam / thickness
  boundaries:
    jaw: { value: 0 }
time: { step: 0.5, initial: 0 }
outputs:
  sensor: { value: u, at: [0.05, 0.025], unit: K }
  peak: { max: u, unit: K }
  drawn: { quantity: heat-flow, over: jaw, factor: 0.002, unit: W }
training: { tolerance: 1e-4, samples: 400 }
