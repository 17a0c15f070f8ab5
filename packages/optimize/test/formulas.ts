// Problems written as formulas of x1, x2, …, with exact derivatives.
import { differentiate, parse, Program } from '@ritz/expression';
import { minimize } from '../src/index.ts';

/** Each of `atLeastZero` is a constraint, and `box` has a `[min, max]` for each variable. */
export function formulate({ objective, atLeastZero = [], box, resolution = 0 }) {
  const names = box.map((_, i) => `x${i + 1}`);
  const n = names.length;
  const widths = box.map(([min, max]) => max - min);
  const programs = [objective, ...atLeastZero.map((text) => `-(${text})`)].map((text) => {
    const f = parse(text, names);
    const slopes = names.map((_, i) => differentiate(f, i));
    const curvatures = slopes.flatMap((slope) => names.map((_, j) => differentiate(slope, j)));
    return new Program([f, ...slopes, ...curvatures], n);
  });
  const fromUnit = (point) => point.map((t, i) => box[i][0] + t * widths[i]);
  const problem = (point, order) => {
    if (!point.every((t) => t >= 0 && t <= 1)) throw new Error(`sampled outside the box: ${point}`);
    for (const program of programs) program.run(fromUnit(point));
    if (!programs.every(({ values }) => values.every(Number.isFinite))) return undefined;
    const [first, ...constraints] = programs.map(({ values }) => ({
      value: values[0],
      gradient: order > 0 ? widths.map((w, i) => w * values[1 + i]) : [],
      resolution: order > 0 ? widths.map(() => resolution) : [],
      hessian:
        order > 1
          ? widths.map((v, i) => widths.map((w, j) => v * w * values[1 + n + i * n + j]))
          : [],
    }));
    return { point, objective: first, constraints };
  };
  return { problem, fromUnit, toUnit: (x) => x.map((entry, i) => (entry - box[i][0]) / widths[i]) };
}

export function solve(formulas, settings) {
  const { problem, fromUnit, toUnit } = formulate(formulas);
  const search = minimize(problem, toUnit(formulas.start), settings);
  return search && { ...search, x: fromUnit(search.end.point), iterations: search.path.length - 1 };
}
