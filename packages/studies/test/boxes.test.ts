// Bounds over a box, against dense solves inside it.
import { Expansion, TaylorBox } from '@ritz/expression';
import { seededRandom } from '@ritz/linalg';
import { cellsOf, openSurrogate } from '@ritz/online';
import { expect, it } from 'vitest';
import { pointsIn } from '../../expression/test/forms.ts';
import { boxStability } from '../../online/src/box/stability.ts';
import { boxSum } from '../../online/src/box/sum.ts';
import { eigenvalues, innerProduct, matrixAt, symmetricPart } from '../../training/test/oracle.ts';
import * as documents from '../../training/test/physics/documents.ts';
import {
  identity,
  randomSystem,
  range,
  springs,
  system,
  trained,
} from '../../training/test/systems.ts';
import { files, rodKeys } from '../../training/test/time/rod.ts';
import { fullOutputs, randomBox, trialsOf, tryBoxes } from './box-subjects.ts';

const N = 14;
const wave = (k) => range(N).map((i) => Math.sin((k * (i + 1)) / N));
const random = (seed, kind) => () => trained(randomSystem(seed, { n: 7, ...kind }));
const chain = (training) => () =>
  trained(
    system({
      parameters: { a: [0, 1], b: [0.01, 1, 'log'] },
      operator: [
        ...range(N + 1).map((q) => [`1 / (1 + ${Math.sin(q) / 2} * a)`, springs(N, q, q + 1)]),
        ['b', identity(N)],
      ],
      load: [['1 + a', wave(2)]],
      outputs: {
        tail: { linear: [['b', wave(9)]] },
        gap: { quadratic: [[1, identity(N)]], target: [0.3, 0.2] },
      },
      training: { samples: 15, ...training },
    }),
  );
const sheared = () =>
  documents.trained(
    documents.build(`
      box: {lean: [-0.6, 0.6], k: [0.2, 5]}
      geometry:
        regions:
          a: {outline: [[0, 0], [1, 0], [1 + lean, 1], [lean, 1]]}
          b: {outline: [[1, 0], [2, 0], [2, 1], [1 + lean, 1]]}
      mesh: {size: 1}
      physics: {type: diffusion, reaction: 1, regions: {a: {source: 1}, b: {diffusion: k}}}
      outputs: {mean: {integral: u, over: b}}
      training: {samples: 15}`),
  );

const SUBJECTS = {
  'a symmetric system': [random(1), 'min-theta'],
  'an unsymmetric one in awkward units': [random(2, { unsymmetric: true, badlyScaled: true })],
  'coefficients that change sign': [random(3, { signChanging: true, ownProduct: true }), 'scm'],
  'merged terms and a misfit': [chain()],
  'a sheared shape': [sheared, 'subdomain-tensors'],
  "a transient model's steady state": [
    () =>
      documents.trained(
        documents.build(
          { ...rodKeys(), training: { samples: 15, maxSize: 8, maxCells: 1 } },
          { files },
        ),
      ),
  ],
};

it.each(Object.entries(SUBJECTS))('holds the full outputs of %s', (_, [make, method]) => {
  const { system: given, model } = make();
  const surrogate = openSurrogate(model);
  surrogate.readTargets()();
  const trials = trialsOf(given, 14, 1);
  for (const size of [1, 3, surrogate.size]) {
    const { bounded, missed } = tryBoxes(surrogate.boxes, given, trials, size);
    expect(missed).toEqual([]);
    expect(bounded).toBeGreaterThan(7 * given.outputs.length);
  }
  if (method === undefined) return;

  expect(model.stability.method).toBe(method);
  const [alphaOver, operator] = [
    boxStability(model.stability, model.parameters),
    boxSum(model.operator, model.parameters),
  ];
  const { free, x } = innerProduct(given);
  const draw = seededRandom(2);
  const shares = range(12).map(() => {
    const box = randomBox(given, draw, [0.5, 0.1, 0.02]);
    const expansion = new Expansion(box, (i) => box.variable(i));
    const alphas = pointsIn(box, 5, draw).map((point) => {
      const a = symmetricPart(matrixAt(given.operator, given.unknowns, point));
      return eigenvalues(a.selection(free, free), x)[0];
    });
    return alphaOver(expansion, operator(expansion)) / Math.min(...alphas);
  });
  expect(Math.max(...shares)).toBeLessThanOrEqual(1);
  expect(Math.max(...shares)).toBeGreaterThan(0.6);
});

it('narrows with the third power of the width', () => {
  const surrogate = openSurrogate(random(1)().model);
  for (const { name } of surrogate.outputs) {
    const [wide, narrow] = [0.02, 0.002].map((width) => {
      const box = new TaylorBox([1, 0.2].map((x) => ({ lower: x, upper: x + width })));
      return surrogate.boxes.over(box, surrogate.size)(name).remainder;
    });
    expect(wide / narrow).toBeGreaterThan(700);
  }
});

it("holds them in each cell up to its faces, and has no bound across a cell's face", () => {
  const { system: given, model, answers } = chain({ tolerance: 1e-2, maxSize: 3, maxCells: 8 })();
  const surrogate = openSurrogate(model);
  surrogate.readTargets()();
  const { cells } = cellsOf(model).tree;
  expect(cells.length).toBeGreaterThan(2);
  for (const [k, parameters] of cells.entries()) {
    const trials = trialsOf({ ...given, parameters }, 4, k, [0.3, 0.02]);
    expect(tryBoxes(surrogate.boxes, given, trials, 3)).toEqual({ bounded: 8, missed: [] });
  }
  const whole = new TaylorBox(given.parameters.map(({ min, max }) => ({ lower: min, upper: max })));
  expect(surrogate.boxes.seamIn(whole.sides)).toEqual(model.cuts[0]);
  expect(surrogate.boxes.over(whole, 3)('tail').remainder).toBe(Infinity);

  // The optimum lies on the first face.
  const { axis, at } = model.cuts[0];
  const minimize = `1 + 0.001 * tail + 100 * abs(${given.parameters[axis].name} - ${at})`;
  const { optimum, gapMet } = answers.optimize({ minimize, global: true, gap: 1e-3 });
  const onFace = [0, 0.5, 1].map((t) => {
    const point = given.parameters.map(({ min, max }, i) =>
      i === axis ? at : min + t * (max - min),
    );
    return 1 + 0.001 * fullOutputs(given, point)[0];
  });
  expect(gapMet).toBe(true);
  expect(optimum.lower).toBeLessThanOrEqual(Math.min(...onFace));
});
