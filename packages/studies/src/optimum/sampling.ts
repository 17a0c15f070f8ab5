// A design problem as the optimizer sees it: on the unit box, with the constraints on the bounds.
import { largestMagnitude } from '@ritz/linalg';
import { combine, tabulate, type Jet, type Problem, type Vector } from '@ritz/optimize';
import type { DesignProblem, Limit, Reading } from './design-problem.ts';
import type { Slopes } from './formula.ts';

/** Which end of its interval must be within a limit: the worse, or for a diagnosis another. */
export type Stance = 'proven' | 'computed' | 'possible';

/** A bound is seldom more than a thousand times its error, so a slope below this share of it is noise. */
const RESOLVED_SHARE = 1e-3;
const DIFFERENCE_STEP = 1e-4;
/** A width below this share of its formula's size counts as constant. */
const NEGLIGIBLE_WIDTH = 1e-9;
/** Where a derivative is infinite, as that of sqrt(k) is at 0, one from this far away stands in. */
const NUDGE = 1e-10;

export function sampling(design: DesignProblem, stance: Stance = 'proven'): Problem {
  const { region, limits } = design;
  const end = ({ formula, sign }: Limit, { values }: Reading): number => {
    const { value, lower, upper } = values[formula];
    return stance === 'computed' ? value : sign > 0 === (stance === 'proven') ? upper : lower;
  };
  const widths = (reading: Reading): Vector =>
    limits.map((limit) => end(limit, reading) - reading.values[limit.formula].value);
  const widthsAt = (unit: Vector): Vector | undefined => {
    const reading = design.read(region.point(unit));
    return typeof reading === 'string' ? undefined : widths(reading);
  };

  return (unit, order) => {
    const reading = design.read(region.point(unit));
    if (typeof reading === 'string') return undefined;
    const jets = order === 0 ? design.formulas.map(() => NO_SLOPES) : jetsAt(design, unit, order);
    if (jets === undefined) return undefined;
    const own = widths(reading);
    const matters = limits.some(({ formula }, k) => {
      const size =
        Math.abs(reading.values[formula].value) + largestMagnitude(jets[formula].gradient);
      return Math.abs(own[k]) > NEGLIGIBLE_WIDTH * size;
    });
    const changes =
      order > 0 && matters ? differences(widthsAt, unit, own, order === 2) : undefined;
    return {
      point: unit,
      objective: combine([{ ...jets[0], value: reading.values[0].value }], [design.sign]),
      constraints: limits.map((limit, k) => {
        const { formula, sign } = limit;
        const jet = { ...jets[formula], value: end(limit, reading) - limit.limit };
        return combine(changes ? [jet, changes[k]] : [jet], [sign, sign]);
      }),
    };
  };
}

const NO_SLOPES: Jet = { value: 0, gradient: [], resolution: [], hessian: [] };

/** The formulas' derivatives in unit coordinates. */
function jetsAt(design: DesignProblem, unit: Vector, order: 1 | 2): Jet[] | undefined {
  const { region } = design;
  const point = region.point(unit);
  let slopes = design.differentiate(point, order);
  if (typeof slopes === 'string')
    slopes = design.differentiate(region.point(unit.map((t) => t + NUDGE * inwards(t))), order);
  if (typeof slopes === 'string') return undefined;
  const stretch = region.stretch(point);
  const jets = slopes.map(({ gradient, gradientBound, hessian }: Slopes) => ({
    value: 0,
    gradient: gradient.map((slope, i) => slope * stretch[i].first),
    resolution: gradientBound.map((bound, i) =>
      bound < Infinity ? RESOLVED_SHARE * bound * stretch[i].first : 0,
    ),
    hessian: tabulate(
      hessian.length,
      (i, j) =>
        hessian[i][j] * stretch[i].first * stretch[j].first +
        (i === j ? gradient[i] * stretch[i].second : 0),
    ),
  }));
  const isFinite = ({ gradient, hessian }: Jet): boolean =>
    [gradient, ...hessian].every((row) => row.every(Number.isFinite));
  return jets.every(isFinite) ? jets : undefined;
}

/**
 * The widths' derivatives by one-sided differences, which follow the active branch of α and of every
 * other maximum in a bound. They only steer the search: feasibility rests on the bounds themselves.
 */
function differences(
  widthsAt: (unit: Vector) => Vector | undefined,
  unit: Vector,
  own: Vector,
  second: boolean,
): Jet[] | undefined {
  const steps = unit.map((t) => DIFFERENCE_STEP * inwards(t));
  let complete = true;
  const rise = (...axes: number[]): Vector => {
    const moved = [...unit];
    for (const i of axes) moved[i] += steps[i];
    const widths = widthsAt(moved);
    complete &&= widths !== undefined;
    return own.map((width, k) => (widths?.[k] ?? width) - width);
  };
  const once = unit.map((_, i) => rise(i));
  const twice = unit.map((_, i) =>
    unit.map((_, j) => (j === i || (second && j < i) ? rise(i, j) : [])),
  );
  if (!complete) return undefined;
  return own.map((_, k) => ({
    value: 0,
    gradient: steps.map((step, i) => (4 * once[i][k] - twice[i][i][k]) / (2 * step)),
    resolution: steps.map(() => 0),
    hessian: tabulate(
      second ? steps.length : 0,
      (i, j) =>
        (twice[Math.max(i, j)][Math.min(i, j)][k] - once[i][k] - once[j][k]) / steps[i] / steps[j],
    ),
  }));
}

function inwards(t: number): 1 | -1 {
  return t > 0.5 ? -1 : 1;
}
