// Models of every sort that can be bounded over a box, and dense answers inside random boxes.
import { constant, fromUnit, TaylorBox } from '@ritz/expression';
import { packColumns, seededRandom } from '@ritz/linalg';
import { Evaluator } from '@ritz/online';
import { isHeld, pointsIn } from '../../expression/test/forms.ts';
import { denseOptimum } from '../../training/test/dense-optimum.ts';
import { outputAt, solution } from '../../training/test/oracle.ts';
import {
  dense,
  dice,
  identity,
  range,
  scaledBy,
  system,
  trained,
} from '../../training/test/systems.ts';

export function randomBox({ parameters }, random, widths = [1, 0.3, 0.1, 0.01, 1e-4, 0]) {
  const most = widths[Math.floor(random() * widths.length)];
  return new TaylorBox(
    parameters.map((side) => {
      const width = random() < 0.15 ? 0 : most;
      const from = Math.min(Math.max(1.2 * random() - 0.1, 0), 1) * (1 - width);
      return { lower: fromUnit(side, from), upper: fromUnit(side, from + width) };
    }),
  );
}

export function fullOutputs(given, point) {
  if (given.control) return denseOptimum(given, point).values;
  const u = solution(given, point);
  return given.outputs.map((s) => outputAt(given, s, point, u, []));
}

/** Each has a box, and the full outputs at some of its points. */
export function trialsOf(given, count, seed, widths) {
  const random = seededRandom(seed);
  return range(count).map(() => {
    const box = randomBox(given, random, widths);
    const truths = pointsIn(box, 5, random).map((point) => ({
      point,
      values: fullOutputs(given, point),
    }));
    return { box, truths };
  });
}

/** How many forms are bounded, and the truths that they do not hold. */
export function tryBoxes(boxes, given, trials, size) {
  const found = { bounded: 0, missed: [] };
  for (const { box, truths } of trials) {
    const over = boxes.over(box, size);
    given.outputs.forEach(({ name }, k) => {
      const form = over(name);
      found.bounded += Number(form.remainder < Infinity);
      for (const { point, values } of truths)
        if (!isHeld(box, form, point, values[k])) found.missed.push({ name, point, size });
    });
  }
  return found;
}

/** Two unknowns make bounds sharp. Each part changes at a rate of its own, so that each term leads somewhere. */
export function tiny(seed) {
  const { vector, semidefinite, matrix, scale, pick } = dice(seed);
  const varying = () => pick(['a', '1', `cos(${pick([0.01, 1, 4])} * a + ${scale(1)})`, 'a^2']);
  const rarely = (factor) => pick([factor, factor, 1e-4]);
  const general = matrix(2);
  const skew = dense(2, (i, j) => general[i][j] - general[j][i]);
  const load = [0, 1].map(() => [varying(), vector(2)]);
  return trained(
    system({
      parameters: { a: [0, 1] },
      operator: [
        [pick([1, '0.05 + a']), identity(2)],
        [`1.1 + ${varying()}`, scaledBy(scale(1), semidefinite(2, 1))],
        ...(seed % 2 === 0 ? [[varying(), scaledBy(rarely(3), skew)]] : []),
      ],
      load,
      outputs: {
        s: {
          quadratic: [[varying(), scaledBy(rarely(1), pick([identity(2), semidefinite(2)]))]],
          linear: [0, 1].map(() => [varying(), vector(2).map((x) => rarely(1) * x)]),
        },
        work: { linear: load },
      },
      training: { samples: 8, tolerance: 1e-9 },
    }),
  );
}

/** The full operator loses a term that the model knows only as what merging left over. */
export function withLeftOver({ system: given, model }) {
  const extra = { label: '', coefficient: constant(-0.02), matrix: given.operator[0].matrix };
  const merged = {
    coefficients: ['-0.02'],
    weights: packColumns([model.operator.coefficients.map(() => 0)]),
    norms: model.operator.norms.slice(0, 1),
  };
  return {
    system: { ...given, operator: [...given.operator, extra] },
    model: { ...model, operator: { ...model.operator, merged } },
  };
}

/** A misfit to a point that the basis was not made for. */
export function withFarTarget({ system: given, model }) {
  const steps = model.state.steps.slice(0, 1);
  return {
    system: { ...given, outputs: [{ ...given.outputs[0], target: [0.9] }] },
    model: {
      ...model,
      state: { ...model.state, steps },
      outputs: [{ ...model.outputs[0], target: Float64Array.of(0.9) }],
    },
  };
}

/** The tangent's residual is a³ alone, and the output has no adjoint to correct it. */
export function cubic() {
  const { system: given, model } = trained(
    system({
      parameters: { a: [-1, 1] },
      operator: [['1 + a^2', identity(2)]],
      load: [['a', [1, 0]]],
      outputs: { s: { linear: [[1, [1, 1]]] } },
      training: { samples: 8 },
    }),
  );
  model.outputs[0].form.adjoint.steps = new Int32Array();
  const trials = trialsOf(given, 3, 1, [1]);
  return { system: given, trials, size: 1, evaluator: new Evaluator(model) };
}
