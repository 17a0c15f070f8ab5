// Models that are formulas, for testing studies against what is known of them.
import { Derivatives } from '@ritz/model';
import { Answers } from '@ritz/studies';

/**
 * `ranges` and `formulas` are by name. Each value is its formula plus `error`, within a bound of
 * just that size. First derivatives are by central differences.
 */
export function formulaModel(ranges, formulas, error = () => 0) {
  const parameters = Object.entries(ranges).map(([name, [min, max, scale = 'linear']]) => {
    return { name, min, max, scale };
  });
  const derivatives = new Derivatives(parameters.length);
  let [at, order] = [[], 0];
  const outputs = Object.entries(formulas).map(([name, formula]) => ({
    name,
    value: derivatives.jet(),
    bound: derivatives.jet(),
    evaluate() {
      const off = error(...at);
      this.value[0] = formula(...at) + off;
      this.bound[0] = Math.abs(off);
      for (let i = 0; order > 0 && i < at.length; i++) {
        const step = 1e-6 * (Math.abs(at[i]) + 1e-3);
        const beside = (sign) => formula(...at.map((x, k) => (k === i ? x + sign * step : x)));
        this.value[derivatives.first(i)] = (beside(1) - beside(-1)) / (2 * step);
      }
      return this;
    },
  }));
  return new Answers('formulas', {
    ...{ parameters, outputs, derivatives, guarantee: 'rigorous', size: 1, work: 1e6 },
    readTargets: () => () => undefined,
    moveTo: (point, _, wanted) => ([at, order] = [point, wanted]),
  });
}

/** Box and Muller's normal numbers, from uniform ones. */
export const normalOf = (random) => () =>
  Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
