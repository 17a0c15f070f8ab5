import { InputError } from '@ritz/errors';
import { largestMagnitude } from '@ritz/linalg';
import {
  answered,
  finite,
  outputValue,
  type Certificate,
  type ConstraintValue,
  type Design,
} from '@ritz/model';
import type { Vector } from '@ritz/optimize';
import type { DesignProblem, Reading } from './design-problem.ts';
import { sampling } from './sampling.ts';

/** A limit or an edge that is within this share of the ranges has been reached. */
const NEAR = 1e-6;

/** What a reply says of one point. Every claim in it comes from the bounds there, not from the search. */
export function describeDesign(
  design: DesignProblem,
  unit: Vector,
  certificate: Certificate | string,
): Design {
  const { region, limits, surrogate } = design;
  const reading = design.read(region.point(unit));
  if (typeof reading === 'string') throw new InputError(`at ${region.describe(unit)}, ${reading}`);
  const outputs = answered(surrogate.outputs, outputValue);
  const excesses = limits.length > 0 ? (sampling(design)(unit, 1)?.constraints ?? []) : [];
  const constraints = design.constraints.map((given, k): ConstraintValue => {
    const { value, lower, upper } = reading.values[k + 1];
    const satisfied = lower >= (given.min ?? -Infinity) && upper <= (given.max ?? Infinity);
    const reached = excesses.some(
      ({ value, gradient }, l) =>
        limits[l].formula === k + 1 && value >= -NEAR * largestMagnitude(gradient),
    );
    return { ...given, value, lower, upper, satisfied, active: reached || !satisfied };
  });
  const { value, lower, upper } = reading.values[0];
  const edge = nearbyEdge(design, unit, reading);
  return {
    parameters: region.named(unit),
    objective: {
      value,
      bound: finite(Math.max(upper - value, value - lower) * (1 + 2 * Number.EPSILON)),
    },
    ...outputs,
    constraints,
    feasible: constraints.every(({ satisfied }) => satisfied),
    ...(typeof certificate === 'string'
      ? { certificate: null, certificateReason: certificate }
      : { certificate }),
    ...(edge && {
      warning:
        `right beside this point ${edge}. The search may have stopped at that edge, and not at ` +
        'an optimum; keep it away with ranges or subjectTo',
    }),
  };
}

/** Why the problem is not defined at the point's neighbours, or at a pole between them. */
function nearbyEdge(design: DesignProblem, unit: Vector, reading: Reading): string | undefined {
  let { variables } = reading;
  for (const k of unit.keys()) {
    for (const step of [NEAR, -NEAR]) {
      const moved = unit.map((t, i) => (i === k ? t + step : t));
      const beside = design.read(design.region.point(moved));
      if (typeof beside === 'string') return beside;
      variables = variables.map(({ lower, upper }, v) => ({
        lower: Math.min(lower, beside.variables[v].lower),
        upper: Math.max(upper, beside.variables[v].upper),
      }));
    }
  }
  const unbounded = design.formulas.find((formula) => !formula.enclose(variables).bounded);
  return unbounded && `"${unbounded.text}" may grow without limit`;
}
