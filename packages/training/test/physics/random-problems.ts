// Random moving shapes with every kind of data, and their answers by direct assembly.
import { boxCentre, evaluate, fromUnit, parse } from '@ritz/expression';
import { seededRandom } from '@ritz/linalg';
import { Matrix } from 'ml-matrix';
import { expect } from 'vitest';
import { boxCorners } from '../../../problem/test/shapes.ts';
import { eigenvalues, matrixAt, named, outputAt, symmetricPart, vectorAt } from '../oracle.ts';
import { assemble, dot, integral, minus, movedMesh, solveDense } from './direct.ts';
import { build, trained } from './documents.ts';

const SYMBOLS = ['a', 'b', 'k', 'x', 'y', 'z', 'n_x', 'n_y'];
const TARGET = { a: 0.3, b: 0.6, k: 2 };
/** What two assemblies of one problem may differ by, relative to its largest entry. */
const ROUND_OFF = 1e-11;

const CORES = {
  triangle: {
    outline: [
      [-0.3, '-0.2 - 0.1 * b'],
      ['0.2 + 0.2 * a * b', -0.1],
      [0, 0.3],
    ],
  },
  disc: { outline: { circle: { centre: ['0.1 * b', 0], radius: '0.25 + 0.1 * a' } } },
  ellipse: { outline: { ellipse: { centre: [0, 0], axes: [0.35, '0.2 + 0.1 * b'], angle: 'a' } } },
};

/** `core` is the shape of an inner region. With `flow` the operator is not symmetric. */
export function randomProblem({ seed, element, core, solid = false, flow = false }) {
  const random = seededRandom(seed);
  const some = (size) => (size * (2 * random() - 1)).toFixed(3);
  const count = 4 + Math.floor(3 * random());
  const corners = Array.from({ length: count }, (_, k) =>
    [Math.cos, Math.sin].map(
      (f) => `${1.2 * f((2 * Math.PI * k) / count)} + ${some(0.2)} * a + ${some(0.2)} * sin(2 * b)`,
    ),
  );
  const names = ['held', 'fed', 'cooled'];
  const outline = corners.map((to, k) => (names[k - 1] ? { to, boundary: names[k - 1] } : to));
  const axes = solid ? [0, 1, 2] : [0, 1];
  const shear = `${some(0.4)} * k`;
  const document = {
    box: { a: [0, 1], b: [0, 1], k: [0.5, 4] },
    geometry: {
      regions: { plate: { outline }, core: CORES[core] },
      ...(solid && { extrude: [{ thickness: '0.4 + 0.4 * b', cells: 2 }] }),
    },
    mesh: { size: 2, grading: 1, curveAngle: 45, growth: 2 },
    physics: {
      type: 'diffusion',
      element,
      diffusion: '1 + a * b',
      source: `1 + ${some(1)} * k * x * y`,
      ...(flow && {
        convection: [`${some(0.5)} * y`, `${some(0.3)} * a`, 0.1].slice(0, axes.length),
      }),
      regions: {
        core: {
          diffusion: axes.map((i) => axes.map((j) => (i === j ? `k + ${i}` : shear))),
          reaction: 'b * k',
          source: 'exp(a) * x^2',
        },
      },
      boundaries: {
        held: { value: `a * x + ${some(1)} * y^2` },
        fed: { flux: `k * n_x + x * n_y + ${some(1)}` },
        cooled: { transfer: '3 / k', ambient: 'y - b', flux: 'a' },
      },
    },
    outputs: {
      volume: { integral: 1 },
      warmth: { mean: 'u', over: 'core' },
      lift: { integral: 'u * n_y + x * u_y', over: ['fed', 'cooled'] },
      power: { integral: 'k * u_x * u_y + u^2 * y' },
      shaped: { misfit: 'H1', target: 'x * y + a', over: 'core' },
      designed: { misfit: 'H1', target: TARGET, over: 'plate' },
    },
    training: { maxSize: 6, samples: 30, tolerance: 1e-3 },
  };
  const system = build(document);
  const inside = () => system.parameters.map((side) => fromUnit(side, random()));
  const points = [...boxCorners(system), inside(), inside()];
  const target = directAt(system, document, Object.values(TARGET)).u;
  const truths = points.map((point) => {
    const direct = directAt(system, document, point);
    return { point, ...direct, outputs: outputsOf(direct, point, target) };
  });
  return { document, system, corners, truths };
}

function directAt(system, { physics }, point) {
  const parsed = new Map();
  const numbers = (entry, values) => {
    if (Array.isArray(entry)) return entry.map((part) => numbers(part, values));
    if (!parsed.has(entry)) parsed.set(entry, parse(String(entry), SYMBOLS));
    return evaluate(parsed.get(entry), values);
  };
  const data = (entries, [x, y, z = 0], normal = []) =>
    Object.fromEntries(
      Object.entries(entries).map(([key, entry]) => [
        key,
        numbers(entry, [...point, x, y, z, ...normal]),
      ]),
    );
  const { diffusion, source, convection = [], regions, boundaries } = physics;
  const mesh = movedMesh(system, point);
  const parts = assemble(
    mesh,
    (region, x) => data({ diffusion, source, convection, ...regions[region] }, x),
    (boundary, x, normal) => data(boundaries[boundary] ?? {}, x, normal),
  );
  return { ...parts, mesh, u: solveDense(parts) };
}

function outputsOf({ mesh: { cells, facets }, u }, [a, , k], target) {
  const among = (parts, ...names) => parts.filter(({ name }) => names.includes(name));
  const core = among(cells, 'core');
  const half = (value, grad) => (value ** 2 + dot(grad, grad)) / 2;
  return {
    volume: integral(cells, u, () => 1),
    warmth: integral(core, u, (_, value) => value) / integral(core, u, () => 1),
    lift: integral(among(facets, 'fed', 'cooled'), u, ([x], v, grad, n) => v * n[1] + x * grad[1]),
    power: integral(cells, u, ([, y], value, grad) => k * grad[0] * grad[1] + value ** 2 * y),
    shaped: integral(core, u, ([x, y], v, grad) => half(v - x * y - a, minus(grad, [y, x, 0]))),
    designed: integral(among(cells, 'plate'), minus(u, target), (_, v, grad) => half(v, grad)),
    target,
  };
}

export function expectAffineSum({ system, corners, truths }) {
  const n = system.unknowns;
  const expectSame = (found, wanted, what) => {
    const largest = (values) => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    expect(largest(minus(found, wanted)), what).toBeLessThan(ROUND_OFF * largest([...wanted, 1]));
  };
  for (const { point, mesh, matrix, load, given, u, outputs } of truths) {
    for (const corner of corners) {
      const at = corner.map((text) => evaluate(parse(text, SYMBOLS), point));
      const gaps = mesh.points.map((x) => Math.hypot(...minus(at, x)));
      expect(Math.min(...gaps)).toBeLessThan(ROUND_OFF);
    }
    expectSame(matrixAt(system.operator, n, point).to1DArray(), matrix.to1DArray(), 'A');
    expectSame(vectorAt(system.load, n, point).to1DArray(), load, 'f');
    expect([...system.prescribed.unknowns]).toEqual([...given.keys()].sort((i, j) => i - j));
    const values = load.map((_, node) => given.get(node) ?? 0);
    expectSame(vectorAt(system.prescribed.values, n, point).to1DArray(), values, 'g');
    for (const output of system.outputs) {
      const [state, z] = [u, outputs.target].map(Matrix.columnVector);
      const value = outputAt(system, output, point, () => state, [], output.target && z);
      expectSame([value], [outputs[output.name]], output.name);
    }
  }
}

/** Returns the model's method of bounding stability. */
export function expectTrueBounds({ document, system, truths }) {
  const { model, field, answers } = trained(system);
  expect(model.guarantee).toBe('rigorous');
  const centre = directAt(system, document, boxCentre(system.parameters));
  const free = [...centre.load.keys()].filter((node) => !centre.given.has(node));
  const inner = (matrix) => symmetricPart(matrix).selection(free, free);
  const x = inner(centre.matrix);
  for (const { point, matrix, u, outputs } of truths) {
    const parameters = named(system, point);
    const { stability } = answers.errorBound({ parameters });
    expect(stability.lower).toBeLessThanOrEqual(eigenvalues(inner(matrix), x)[0]);
    for (let size = 1; size <= answers.checkSize(); size++) {
      const { values, normBound } = answers.field({ parameters, size }, field).fields.state;
      const error = Matrix.columnVector(free.map((node) => u[node] - values[node]));
      expect(Math.sqrt(error.dot(x.mmul(error)))).toBeLessThan(normBound + ROUND_OFF);
      for (const [name, own] of Object.entries(answers.solve({ parameters, size }).outputs)) {
        expect(outputs[name], name).toBeGreaterThan(own.lower - ROUND_OFF);
        expect(outputs[name], name).toBeLessThan(own.upper + ROUND_OFF);
      }
    }
  }
  return model.stability.method;
}
