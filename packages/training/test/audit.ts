// Sets every bound that a model gives beside the dense answer.
import { modelSize } from '@ritz/online';
import { Matrix } from 'ml-matrix';
import { expect } from 'vitest';
import * as oracle from './oracle.ts';
import { range } from './systems.ts';

/** The bounds that were exceeded, and the largest share of a bound that an error took. */
export function audit({ system, model, field, answers }, { points = 4, state = true } = {}) {
  const { free, x } = oracle.innerProduct(system);
  const names = system.parameters.map(({ name }) => name);
  const exceeded = [];
  let sharpest = 0;
  const check = (what, error, bound) => {
    if (!(Math.abs(error) <= bound)) exceeded.push({ what, error, bound });
    sharpest = Math.max(sharpest, Math.abs(error) / bound || 0);
  };
  for (const point of oracle.somePoints(system, points)) {
    const parameters = oracle.named(system, point);
    const u = oracle.solution(system, point);
    const whole = oracle.matrixAt(system.operator, system.unknowns, point);
    const a = oracle.symmetricPart(whole).selection(free, free);
    const truth = system.outputs.map((output) => {
      const s = (...axes) => oracle.outputAt(system, output, point, u, axes);
      const hessian = names.map((_, i) => range(i + 1).map((j) => s(j, i)));
      return { name: output.name, value: s(), gradient: names.map((_, i) => s(i)), hessian };
    });
    if (state && model.guarantee === 'rigorous') {
      const { lower } = answers.errorBound({ parameters }).stability;
      const spectrum = oracle.eigenvalues(a, x);
      const least = system.pressure ? Math.min(...spectrum.map(Math.abs)) : spectrum[0];
      if (!(lower <= least)) exceeded.push({ what: 'α', point, lower });
    }
    for (const size of range(Math.max(modelSize(model), 1))) {
      const query = { parameters, ...(modelSize(model) > 0 && { size: size + 1 }) };
      const where = `at ${point}, size ${size + 1}`;
      if (state) {
        const { values, normBound } = answers.field(query, field).fields.state;
        const e = Matrix.sub(u([]), Matrix.columnVector(values)).selection(free, [0]);
        check(`state ${where}`, Math.sqrt(e.dot(x.mmul(e))), normBound);
        const { energyBound } = answers.errorBound(query).state;
        if (model.definite) check(`energy ${where}`, Math.sqrt(e.dot(a.mmul(e))), energyBound);
      }
      const { outputs } = answers.gradient({ ...query, hessian: true });
      for (const { name, value, gradient, hessian } of truth) {
        const own = outputs[name];
        const error = value - own.value;
        check(`${name} ${where}`, error, error < 0 ? own.value - own.lower : own.upper - own.value);
        names.forEach((p, i) => {
          const slope = own.gradient[p];
          check(`∂${p} ${name} ${where}`, gradient[i] - slope.value, slope.bound);
          hessian[i].forEach((entry, j) => {
            const { value, bound } = own.hessian[p][names[j]];
            check(`∂${p}∂${names[j]} ${name} ${where}`, entry - value, bound);
          });
        });
      }
    }
  }
  return { exceeded, sharpest };
}

/** No bound is exceeded, and at full size the outputs' are under `width` of their largest value. */
export function expectTrue(subject, { width = 1e-6, ...options } = {}) {
  const { system, answers } = subject;
  expect(audit(subject, options).exceeded).toEqual([]);
  const replies = oracle
    .somePoints(system, 6)
    .map((point) => answers.solve({ parameters: oracle.named(system, point) }).outputs);
  for (const { name } of system.outputs) {
    const largest = (key) => Math.max(...replies.map((reply) => Math.abs(reply[name][key])));
    expect(largest('bound'), name).toBeLessThanOrEqual(width * largest('value') + 1e-290);
  }
}
