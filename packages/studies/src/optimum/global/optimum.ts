// A global search, and what a reply says of it.
import { describePoint } from '@ritz/expression';
import type { OptimizeAnswer, OptimizeRequest } from '@ritz/model';
import { spreadPoints } from '@ritz/optimize';
import type { Clock } from '../clock.ts';
import type { DesignProblem } from '../design-problem.ts';
import type { Designs } from '../designs.ts';
import { largerBasis } from '../infeasibility.ts';
import { branchAndBound, MOST_BOXES, type Proof } from './branch-and-bound.ts';
import { whyNoForms } from './forms.ts';

export const DEFAULT_GAP = 1e-4;
/** The searches that stand in for a proof. */
const MANY_STARTS = 32;

type Verdict = Pick<
  OptimizeAnswer,
  'optimum' | 'gapMet' | 'optimumReason' | 'boxes' | 'largerBasisWouldHelp'
>;

export interface GlobalSearch {
  readonly verdict: Verdict;
  /** Missing if it is that of the local searches. */
  readonly status?: OptimizeAnswer['status'];
  /** Whether it is proved that no design meets the limits. */
  readonly isInfeasible?: boolean;
}

const STATUSES = {
  closed: 'converged',
  resolved: 'converged',
  late: 'time-limit',
  'too-many': 'iteration-limit',
} as const;

/** Goes on from the request's own searches. Where the proof falls short, many more take its place. */
export function searchGlobally(
  designs: Designs,
  { gap = DEFAULT_GAP, starts = 1 }: OptimizeRequest,
  { isLate, onProgress }: Clock,
): GlobalSearch {
  const { design } = designs;
  const searchWidely = (): void => {
    if (starts < MANY_STARTS && !isLate())
      designs.searchFromAll(spreadPoints(design.region.moving.length, MANY_STARTS - starts, 3));
  };
  const cause = whyNoForms(design);
  if (cause !== undefined) {
    searchWidely();
    const optimumReason = `nothing is proved, since ${cause}; this is the best of many local searches`;
    return { verdict: { optimumReason } };
  }
  const tolerance = toleranceOf(gap, typicalSizes(design)[0]);
  const proof = branchAndBound(designs, { tolerance, isLate, onProgress });
  if (proof.end !== 'closed') searchWidely();
  const { upper } = designs;
  const end = upper < Infinity && upper - proof.lower <= tolerance(upper) ? 'closed' : proof.end;
  return {
    verdict: verdictOf(design, { ...proof, end }, upper),
    status: STATUSES[end],
    isInfeasible: proof.lower === Infinity,
  };
}

/** For each formula, the median of its magnitude at a few points of the ranges. */
export function typicalSizes(design: DesignProblem): number[] {
  const readings = spreadPoints(design.region.moving.length, 7)
    .map((unit) => design.read(design.region.point(unit)))
    .filter((reading) => typeof reading !== 'string');
  return design.formulas.map((_, k) => {
    const sizes = readings.map(({ values }) => Math.abs(values[k].value));
    return sizes.sort((a, b) => a - b)[sizes.length >> 1] ?? 0;
  });
}

/** The gap is a share of either end. An optimum of nearly 0 is measured against the objective elsewhere. */
function toleranceOf(gap: number, typical: number): (upper: number) => number {
  return (upper) => (gap / (1 + gap)) * Math.max(Math.abs(upper), gap * typical);
}

/** `upper` is that of the best design, as it is minimised. */
function verdictOf(design: DesignProblem, proof: Proof, upper: number): Verdict {
  const { boxes, end } = proof;
  if (upper === Infinity) {
    const optimumReason =
      end === 'closed'
        ? 'no design meets the limits'
        : `no feasible design was found, nor is it proved that there is none: ${whyOpen(design, proof)}`;
    return { optimumReason, boxes };
  }
  // JSON has no infinity.
  const lower = Math.max(proof.lower, -Number.MAX_VALUE);
  const optimum = design.sign > 0 ? { lower, upper } : { lower: -upper, upper: -lower };
  if (end === 'closed') return { optimum, gapMet: true, boxes };
  return {
    optimum,
    gapMet: false,
    optimumReason: `the interval is wider than the gap: ${whyOpen(design, proof)}`,
    ...(end === 'resolved' && proof.lower > -Infinity && { largerBasisWouldHelp: true }),
    boxes,
  };
}

export function whyOpen(design: DesignProblem, { end, lower, weakest }: Proof): string {
  if (end === 'late') return 'the time ran out';
  if (end === 'too-many')
    return `${MOST_BOXES} boxes were not enough; fix a parameter, narrow the ranges or widen the gap`;
  const place = describePoint(design.region.sides, weakest);
  return lower === -Infinity
    ? `the expression has no value or no bound near ${place}; keep the ranges away from there`
    : `the model's own bounds are too wide near ${place}; widen the gap, or ${largerBasis(design)}`;
}
