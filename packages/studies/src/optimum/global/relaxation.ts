import { magnitude, ROUND_UP, type Taylor, type TaylorBox } from '@ritz/expression';
import { dot, DualSimplex } from '@ritz/linalg';
import { minimizeOnBox, symmetricEigen, tabulate } from '@ritz/optimize';
import type { Forms } from './forms.ts';

/**
 * A form that the largest objective is no less than, at any point of the box that meets the limits. That
 * holds for a weighted mean of the objectives plus any multiples ≥ 0 of the limits. A linear program
 * only chooses the weights.
 */
export function minorant(box: TaylorBox, forms: Forms): Taylor {
  const highest = forms.objectives.reduce((a, b) => (b.lower > a.lower ? b : a));
  const rivals = forms.objectives.filter(
    (form) => form !== highest && form.upper > highest.lower && form.remainder < Infinity,
  );
  const limits = forms.limits.filter(({ upper, remainder }) => upper > 0 && remainder < Infinity);
  if (rivals.length + limits.length === 0 || highest.remainder === Infinity) return highest;
  const excesses = rivals.map((form) => box.sum([form, highest], [1, -1]));
  const multipliers = multipliersOf(box, highest, excesses, limits);
  // The rivals' weights are taken from that of the highest, which must not turn negative.
  const taken = ROUND_UP * excesses.reduce((sum, _, k) => sum + multipliers[k], 0);
  const weights = Array.from(multipliers, (own, k) =>
    Math.max(k < rivals.length && taken > 1 ? own / taken : own, 0),
  );
  const left = rivals.reduce((rest, _, k) => rest - weights[k], 1);
  const rounding = rivals.length * Number.EPSILON * magnitude(highest);
  const combined = box.sum([highest, ...rivals, ...limits], [left, ...weights], rounding);
  return combined.lower > highest.lower ? combined : highest;
}

/** Minimises the objective's linear part plus t, where t is above 0 and every excess, and no limit is. */
function multipliersOf(
  box: TaylorBox,
  objective: Taylor,
  excesses: readonly Taylor[],
  limits: readonly Taylor[],
): Float64Array {
  const slopes = ({ terms }: Taylor): number[] => terms.slice(1, 1 + box.axes.length);
  const all = [...excesses, ...limits];
  const simplex = new DualSimplex({
    lower: [...box.axes.map(() => -1), 0],
    upper: [...box.axes.map(() => 1), 2 * Math.max(0, ...excesses.map(magnitude))],
    rows: all.map((form, k) => [...slopes(form).map((slope) => -slope), +(k < excesses.length)]),
    limits: all.map((form) => form.terms[0] - form.remainder),
  });
  return simplex.solve([...slopes(objective), 1]);
}

/**
 * A form that is no more than this one, and whose range is sharp across a slanting valley. It is the form
 * less some squares, which take its mixed terms away and vanish near its least point.
 */
export function withoutValleys(box: TaylorBox, form: Taylor): Taylor {
  const { terms } = form;
  const n = box.axes.length;
  if (n < 2 || !(form.remainder < box.curvature(form))) return form;
  const hessian = tabulate(n, (a, b) => terms[box.place(a + 1, b + 1)] * (a === b ? 2 : 1));
  const { values, vectors } = symmetricEigen(hessian);
  const shift = Math.max(-values[0], 0) + 1e-9 * box.curvature(form);
  const least = minimizeOnBox(
    tabulate(n, (a, b) => hessian[a][b] + (a === b ? shift : 0)),
    terms.slice(1, n + 1),
    { lower: box.axes.map(() => -1), upper: box.axes.map(() => 1) },
  );
  const squares = vectors.map((vector) => {
    const line = box.form([-dot(vector, least), ...vector, ...box.zeros().slice(n + 1)], 0);
    return box.product(line, line);
  });
  const rest = box.sum([form, ...squares], [1, ...values.map((value) => -(value + shift) / 2)]);
  return rest.lower > form.lower ? rest : form;
}
