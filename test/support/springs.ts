// A problem with a closed form: springs side by side, so that every matrix is diagonal.
import assert from 'node:assert/strict';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { openModelFile } from '@ritz/online';
import { stringify } from 'yaml';

const range = (length) => Array.from({ length }, (_, i) => i);

function diagonal(entries) {
  const n = entries.length;
  const lines = entries.map((entry, i) => `${i + 1} ${i + 1} ${entry}`);
  return ['%%MatrixMarket matrix coordinate real general', `${n} ${n} ${n}`, ...lines].join('\n');
}

/** Spring i has the stiffness 1 + Σ parameter · weight(i), and bears the load `force`. */
export function springs({ name = 'springs', force = 1, unknowns = 12, names = ['k', 'm'] } = {}) {
  const weights = names.map((_, q) => range(unknowns).map((i) => Math.sin(1 + i * (q + 1)) ** 2));
  const document = {
    version: 1,
    name,
    parameters: names.map((name) => ({ name, min: 0.1, max: 2000, scale: 'log' })),
    system: {
      operator: [
        { coefficient: 1, matrix: 'base.mtx' },
        ...names.map((name) => ({ coefficient: name, matrix: `terms/${name}.mtx` })),
      ],
      load: [{ coefficient: force, vector: 'ones.txt' }],
    },
    outputs: {
      total: { linear: [{ coefficient: 1, vector: 'ones.txt' }] },
      first: { linear: [{ coefficient: 1, vector: 'first.txt' }] },
    },
    training: { samples: 100 },
  };
  const files = {
    'base.mtx': diagonal(Array(unknowns).fill(1)),
    'ones.txt': '1\n'.repeat(unknowns),
    'first.txt': '1\n' + '0\n'.repeat(unknowns - 1),
    ...Object.fromEntries(names.map((name, q) => [`terms/${name}.mtx`, diagonal(weights[q])])),
  };
  const state = (point) =>
    range(unknowns).map(
      (i) => force / names.reduce((sum, name, q) => sum + point[name] * weights[q][i], 1),
    );
  return {
    document,
    files,
    source: {
      document,
      files: new Map(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
    },
    state,
    outputs: (point) => ({ total: state(point).reduce((a, b) => a + b), first: state(point)[0] }),
    /** Of `first`, in the first parameter. */
    slope: (point) => (-weights[0][0] * state(point)[0] ** 2) / force,
    /** Gives the document's path. */
    async save(folder) {
      await mkdir(join(folder, 'terms'), { recursive: true });
      for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
      await writeFile(join(folder, 'problem.yaml'), stringify(document));
      return join(folder, 'problem.yaml');
    },
  };
}

/** Training that computes for far longer than any test waits. */
export function endlessSprings() {
  const { document, ...rest } = springs({
    name: 'endless',
    unknowns: 2000,
    names: [...'abcdfghj'],
  });
  document.training = { tolerance: 1e-12, maxSize: 1000, samples: 20_000 };
  return { document, ...rest };
}

/** Training that cuts its box into `maxCells` cells, none of which meets the tolerance. */
export function celledSprings({ maxCells = 6, samples = 30, maxSize = 3, ...options } = {}) {
  const problem = springs({ name: 'celled', ...options });
  problem.document.training = { tolerance: 1e-12, maxSize, maxCells, samples };
  return problem;
}

/** All of a model's file but the times of its training. */
export async function contentOf(bytes) {
  const { model, readField } = await openModelFile(bytes, 'the model');
  return { ...model, training: { ...model.training, seconds: 0 }, field: await readField() };
}

/** Asserts that each exact value lies within the bounds of an answer, which are of some use. */
export function expectEnclosed(answer, exact, relativeBound = 1e-4) {
  assert.equal(answer.guarantee, 'rigorous');
  assert.deepEqual(Object.keys(answer.outputs), Object.keys(exact));
  for (const [name, { value, bound, lower, upper }] of Object.entries(answer.outputs)) {
    const fault = `${name} is ${exact[name]}, but the answer is ${JSON.stringify(answer)}`;
    assert(Math.abs(exact[name] - value) <= bound, fault);
    assert(lower <= exact[name] && exact[name] <= upper, fault);
    assert(bound < relativeBound * Math.abs(exact[name]), fault);
  }
}

/** A unit square with cells of this size, for a problem that is as large as a test likes. */
export function plate(size) {
  const document = {
    version: 1,
    name: 'plate',
    parameters: [{ name: 'bi', min: 1, max: 2 }],
    geometry: {
      regions: {
        plate: {
          outline: {
            rectangle: [
              [0, 0],
              [1, 1],
            ],
            boundary: { bottom: 'root' },
          },
        },
      },
    },
    mesh: { size },
    physics: {
      type: 'diffusion',
      boundaries: { root: { flux: 1 }, otherwise: { transfer: 'bi' } },
    },
    outputs: { root: { integral: 'u', over: 'root' } },
  };
  return { document };
}
