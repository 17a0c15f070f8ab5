version: 1
name: heat-sink
description: >-
  Two chips on thermal pads under a finned aluminium heat sink, in SI units and °C. Simulate it for any
  history of the chips' powers, the fan and the air's temperature.
parameters:
  - { name: fin_height, min: 0.01, max: 0.04, unit: m }
  - { name: air, min: 10, max: 200, scale: log, unit: W/m²K, description: On every outer face }
  - { name: pad, min: 1, max: 10, scale: log, unit: W/mK, description: The pads' conductivity }
  - { name: power1, min: 0, max: 50, unit: W }
  - { name: power2, min: 0, max: 50, unit: W }
  - { name: ambient, min: 0, max: 50, unit: °C, default: 20 }
define:
  chip_volume: 0.01 * 0.01 * 0.001
geometry:
  regions:
    base: { outline: { rectangle: [[-0.02, -0.02], [0.02, 0.02]] } }
    fin1: { outline: { rectangle: [[-0.019, -0.02], [-0.017, 0.02]] } }
    fin2: { outline: { rectangle: [[-0.01, -0.02], [-0.008, 0.02]] } }
    fin3: { outline: { rectangle: [[-0.001, -0.02], [0.001, 0.02]] } }
    fin4: { outline: { rectangle: [[0.008, -0.02], [0.01, 0.02]] } }
    fin5: { outline: { rectangle: [[0.017, -0.02], [0.019, 0.02]] } }
    chip1: { outline: { rectangle: [[-0.015, -0.005], [-0.005, 0.005]] } }
    chip2: { outline: { rectangle: [[0.005, -0.005], [0.015, 0.005]] } }
  extrude:
    - { thickness: 0.001, regions: [chip1, chip2] }
    - { thickness: 0.0002, regions: { chip1: pads, chip2: pads } }
    - thickness: 0.005
      regions:
        {
          base: sink,
          chip1: sink,
          chip2: sink,
          fin1: sink,
          fin2: sink,
          fin3: sink,
          fin4: sink,
          fin5: sink,
        }
    - thickness: fin_height
      cells: 3
      regions: { fin1: sink, fin2: sink, fin3: sink, fin4: sink, fin5: sink }
mesh: { size: 0.0022, grading: 1, estimateError: true }
physics:
  type: diffusion
  regions:
    sink: { diffusion: 200, capacity: 2.43e6 }
    pads: { diffusion: pad, capacity: 2e6 }
    chip1: { diffusion: 130, capacity: 1.63e6, source: power1 / chip_volume }
    chip2: { diffusion: 130, capacity: 1.63e6, source: power2 / chip_volume }
  boundaries:
    otherwise: { transfer: air, ambient: ambient }
time: { step: 0.1, initial: 20 }
outputs:
  chip1: { mean: u, over: chip1, unit: °C }
  chip2: { mean: u, over: chip2, unit: °C }
  peak: { max: u, over: [chip1, chip2], unit: °C, description: The hottest point of either chip }
  resistance:
    expression: (peak - ambient) / (power1 + power2)
    unit: K/W
    description: From that point to the air
training: { tolerance: 3e-3 }
