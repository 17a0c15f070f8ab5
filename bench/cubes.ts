// Problems of heat in a unit cube, on unstructured meshes of P2 elements.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

function block(corner: readonly number[], size: readonly number[], boundary = {}): object {
  return { outline: { rectangle: [corner, corner.map((x, i) => x + size[i])], boundary } };
}

function write(folder: string, problem: object): void {
  const outputs = { temperature: { mean: 'u', over: 'hot' } };
  const document = { version: 1, name: 'cube', outputs, ...problem };
  writeFileSync(join(folder, 'problem.json'), JSON.stringify(document));
}

/** Two materials, heated on one face and cooled on half of another. It has 40,000 unknowns. */
export function writeCube(folder: string): void {
  write(folder, {
    parameters: ['k', 'bi'].map((name) => ({ name, min: 0.1, max: 10, scale: 'log' })),
    geometry: {
      regions: {
        near: block([0, 0], [0.5, 1], { left: 'hot' }),
        far: block([0.5, 0], [0.5, 1], { top: 'cold' }),
      },
      extrude: [{ thickness: 1, cells: 16 }],
    },
    mesh: { size: 0.065 },
    physics: {
      type: 'diffusion',
      regions: { far: { diffusion: 'k' } },
      boundaries: { hot: { flux: 1 }, cold: { transfer: 'bi' } },
    },
  });
}

/** Four materials, three of which vary, as the cooling does. 48 `layers` give a million unknowns. */
export function writeQuarters(folder: string, layers: number): void {
  const quarter = [0.5, 0.5];
  write(folder, {
    parameters: ['k1', 'k2', 'k3', 'bi'].map((name) => ({ name, min: 0.3, max: 3, scale: 'log' })),
    geometry: {
      regions: {
        a: block([0, 0], quarter, { left: 'hot' }),
        b: block([0.5, 0], quarter),
        c: block([0, 0.5], quarter),
        d: block([0.5, 0.5], quarter, { top: 'cold' }),
      },
      extrude: [{ thickness: 1, cells: layers }],
    },
    mesh: { size: 1 / layers, grading: 1 },
    physics: {
      type: 'diffusion',
      regions: { b: { diffusion: 'k1' }, c: { diffusion: 'k2' }, d: { diffusion: 'k3' } },
      boundaries: { hot: { flux: 1 }, cold: { transfer: 'bi' } },
    },
    training: { tolerance: 1e-4 },
  });
}
