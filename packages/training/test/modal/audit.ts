import { modeCount } from '@ritz/online';
import { Matrix } from 'ml-matrix';
import { modeShape } from '../../../online/src/modal/shape.ts';
import { Frequency } from '../../../online/src/modal/frequency.ts';
import { Modes } from '../../../online/src/modal/modes.ts';
import { range } from '../systems.ts';
import { denseModes, sumAt } from './dense-modes.ts';

/** What is needed to audit a model at some points. */
export function withTruth(trained, points) {
  const { system } = trained;
  const centre = system.parameters.map(({ min, max, scale }) =>
    scale === 'log' ? Math.sqrt(min * max) : (min + max) / 2,
  );
  const own = system.innerProduct && [
    { coefficient: { kind: 'constant', value: 1 }, matrix: system.innerProduct },
  ];
  const truths = points.map((point) => ({ point, modes: denseModes(system, point) }));
  return { ...trained, truths, product: sumAt(own ?? system.operator, centre) };
}

/**
 * The largest ratio of error to bound of each kind, over every size, point and mode. A value's error is
 * measured against its own side of the interval.
 */
export function audit({ model, field, truths, product }, code = { Modes, Frequency, modeShape }) {
  const worst = { value: 0, gradient: 0, hessian: 0, shape: 0 };
  const note = (kind, error, bound) => (worst[kind] = Math.max(worst[kind], error / bound));
  const modes = new code.Modes(model);
  const { derivatives } = modes.pencil;
  for (let size = 1; size <= model.modes.equation.steps.length; size++) {
    for (const { point, modes: full } of truths) {
      modes.moveTo(point, size, 2);
      for (const j of range(modeCount(model.modes))) {
        const { value, bound, lower, upper } = new code.Frequency('', modes, j).evaluate();
        // It has declined to answer.
        if (upper === Infinity) continue;
        const truth = full[j];
        const error = Math.abs(truth.value - value[0]);
        note('value', error, truth.value < value[0] ? value[0] - lower : upper - value[0]);
        truth.gradient.forEach((slope, i) => {
          const d = derivatives.first(i);
          note('gradient', Math.abs(slope - value[d]), bound[d]);
          truth.hessian[i].forEach((bend, k) => {
            const own = derivatives.second(i, k);
            if (bound[own] < Infinity) note('hessian', Math.abs(bend - value[own]), bound[own]);
          });
        });
        const { values, state } = code.modeShape(modes, j, field.modes);
        const distances = [1, -1].map((sign) => {
          const gap = Matrix.columnVector(truth.shape.map((x, i) => x - sign * values[i]));
          return Math.sqrt(gap.dot(product.mmul(gap)));
        });
        note('shape', Math.min(...distances), state.bound);
      }
    }
  }
  return worst;
}
