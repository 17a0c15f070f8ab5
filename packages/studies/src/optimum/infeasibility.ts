import { rounded } from '@ritz/expression';
import type { ConstraintValue, OptimizeAnswer } from '@ritz/model';
import { findFeasible, type Vector } from '@ritz/optimize';
import type { DesignProblem } from './design-problem.ts';
import type { Designs } from './designs.ts';
import type { Stance } from './sampling.ts';

type Diagnosis = Pick<OptimizeAnswer, 'infeasibleReason' | 'largerBasisWouldHelp'>;

/** A violation below this share of its limit is one that no basis removes. */
const ROUND_OFF = 1e-13;

/** Why no point is feasible, given the least violated one and the constraints there. */
export function diagnose(
  designs: Designs,
  unit: Vector,
  constraints: readonly ConstraintValue[],
  isLate: () => boolean,
): Diagnosis {
  const holds = (stance: Stance): boolean => findFeasible(designs.problem(stance), unit, isLate);
  const because = (cause: string, largerBasisWouldHelp = false): Diagnosis => ({
    infeasibleReason: `${cause}. ${describeViolations(constraints)}`,
    largerBasisWouldHelp,
  });
  const equality = constraints.find(({ min, max, satisfied }) => min === max && !satisfied);
  if (equality) {
    return because(
      `no bound can prove that "${equality.expression}" equals a number; set min a little below max`,
    );
  }
  if (
    constraints.every((constraint) => excess(constraint) <= ROUND_OFF * Math.abs(constraint.value))
  )
    return because('the limits leave no room for round-off; widen them a little');
  const remedy = largerBasis(designs.design);
  if (holds('computed'))
    return because(
      `only the bounds' width stands in the way, so a larger basis would help: ${remedy}`,
      true,
    );
  if (holds('possible')) {
    return because(
      `the bounds' width hides whether the full model can meet the limits, so a larger basis would help: ${remedy}`,
      true,
    );
  }
  return because('no point was found that meets the limits; relax them, or widen the ranges');
}

export function provedInfeasible(constraints: readonly ConstraintValue[]): Diagnosis {
  return {
    infeasibleReason:
      'it is proved that no point of the ranges at which the objective has a value meets the limits ' +
      `in the full model; relax them, or widen the ranges. ${describeViolations(constraints)}`,
    largerBasisWouldHelp: false,
  };
}

export function largerBasis({ size, surrogate }: DesignProblem): string {
  return size < surrogate.size
    ? 'raise size or leave it out'
    : 'train with a smaller tolerance or a larger maxSize';
}

export function describeViolations(constraints: readonly ConstraintValue[]): string {
  const violations = constraints
    .filter(({ satisfied }) => !satisfied)
    .map((each) => `"${each.expression}" by ${rounded(excess(each), 3)}`);
  return `At the least violated point the bounds miss the limit of ${violations.join(', and of ')}`;
}

function excess({ lower, upper, min = -Infinity, max = Infinity }: ConstraintValue): number {
  return Math.max(min - lower, upper - max);
}
