version: 1
name: radiator
description: >-
  A chip under a finned steel heat sink that radiates to a room at 300 K, in SI units and kelvin. Every outer
  face radiates as if it saw only the room.
parameters:
  - { name: fin_height, min: 0.01, max: 0.04, unit: m }
  - { name: power, min: 1, max: 30, unit: W }
  - { name: emissivity, min: 0.1, max: 0.95 }
  - { name: air, min: 2, max: 20, scale: log, unit: W/m²K, description: On every outer face }
define:
  room: 300
  radiated: 5.670374e-8 * emissivity * (u^4 - room^4)
geometry:
  regions:
    base: { outline: { rectangle: [[-0.02, -0.02], [0.02, 0.02]] } }
    fin1: { outline: { rectangle: [[-0.016, -0.02], [-0.014, 0.02]] } }
    fin2: { outline: { rectangle: [[-0.001, -0.02], [0.001, 0.02]] } }
    fin3: { outline: { rectangle: [[0.014, -0.02], [0.016, 0.02]] } }
    chip: { outline: { rectangle: [[-0.006, -0.006], [0.006, 0.006]] } }
  extrude:
    - { thickness: 0.001, regions: [chip] }
    - { thickness: 0.004, regions: { base: sink, chip: sink, fin1: sink, fin2: sink, fin3: sink } }
    - { thickness: fin_height, cells: 4, regions: { fin1: sink, fin2: sink, fin3: sink } }
mesh: { size: 0.0025, grading: 1, estimateError: true }
physics:
  type: diffusion
  regions:
    sink: { conductivity: 50 }
    chip: { conductivity: 130, source: power / (0.012 * 0.012 * 0.001) }
  boundaries:
    otherwise: { transfer: air, ambient: room, flux: -radiated }
outputs:
  chip: { mean: u, over: chip, unit: K }
  peak: { max: u, over: chip, unit: K }
  resistance: { expression: (peak - room) / power, unit: K/W }
