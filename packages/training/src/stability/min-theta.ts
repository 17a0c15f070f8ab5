import {
  boxCentre,
  findMinimum,
  negate,
  wholeBox,
  type Expression,
  type Minimum,
  type Parameter,
} from '@ritz/expression';
import { packColumns } from '@ritz/linalg';
import type { CoercivityData } from '@ritz/online';
import { coefficientsAt } from '../full/operator.ts';
import type { MeasuredMatrix, Spectrum } from '../full/spectrum.ts';
import type { PreparedSystem } from '../prepare/prepared-system.ts';

/** A share of a term that may have the wrong sign, as in a file saved with few digits. The bound pays for it. */
const NEGLIGIBLE = 1e-4;
/** A coefficient that falls to this share of its largest value has reached 0. */
const VANISHING = 1e-14;
/** An eigenproblem would not raise α by much more than this. */
const SMALL_GAP = 0.01;

/** The least of a coefficient and of its negative over the box. */
export type Extremes = readonly [least: Minimum, leastNegated: Minimum];

/** Where α must be positive. A cell also solves at a misfit's target, which may lie in any other cell. */
export function boxToProve({ parameters, outputs }: PreparedSystem): readonly Parameter[] {
  const isCell = parameters.some(({ whole }) => whole);
  return isCell && outputs.some(({ target }) => target) ? wholeBox(parameters) : parameters;
}

export function coefficientExtremes(theta: Expression, system: PreparedSystem): Extremes {
  const box = boxToProve(system);
  return [findMinimum(theta, box), findMinimum(negate(theta), box)];
}

export function termRanges(
  operator: readonly MeasuredMatrix[],
): Pick<CoercivityData, 'lower' | 'upper'> {
  return {
    lower: Float64Array.from(operator, ({ lower }) => lower),
    upper: Float64Array.from(operator, ({ upper }) => upper),
  };
}

/**
 * α(μ) ≥ α(μ̄) min θ_q(μ)/θ_q(μ̄), if each term's symmetric part is semidefinite with its
 * coefficient's sign. Skew terms, and those whose coefficient reaches 0, are left out of both.
 * Undefined unless the result is positive on the whole box.
 */
export function minTheta(
  terms: readonly MeasuredMatrix[],
  extremes: readonly Extremes[],
  spectrum: Spectrum,
  { parameters, unit }: PreparedSystem,
): CoercivityData | undefined {
  const centre = coefficientsAt(terms, boxCentre(parameters));
  const anchor = centre.slice();
  let leastRatio = Infinity;
  let loss = 0;
  for (const [q, { lower, upper, norm, matrix, transposed, roundOff }] of terms.entries()) {
    const [least, leastNegated] = extremes[q];
    const largest = Math.max(-least.value, -leastNegated.value);
    // The most that θ_q y_q can be below zero.
    const deficit = Math.max(
      0,
      ...[least.value, -leastNegated.value].flatMap((theta) => [-theta * lower, -theta * upper]),
    );
    loss += deficit;
    const skew =
      matrix !== transposed &&
      Math.max(upper, -lower) <=
        Math.max(NEGLIGIBLE * Math.min(norm, 1 / largest), 4 * unit * roundOff.norm);
    if (!skew && deficit > NEGLIGIBLE * largest * Math.max(upper, -lower)) return undefined;
    const nearestZero = (upper > -lower ? least : leastNegated).lower;
    if (skew || !(nearestZero > VANISHING * largest)) anchor[q] = 0;
    else leastRatio = Math.min(leastRatio, nearestZero / Math.abs(anchor[q]));
  }
  // X is by default the whole sum at the centre, and then no eigenproblem is needed.
  const gap = terms.reduce(
    (sum, { lower, upper }, q) =>
      anchor[q] === 0 ? sum + Math.max(centre[q] * lower, centre[q] * upper) : sum,
    spectrum.distanceFromX(terms, centre) + spectrum.roundingOfSum(terms, centre),
  );
  const alpha = gap < SMALL_GAP ? 1 - gap - 1e-6 : spectrum.coercivity(terms, anchor)?.lower;
  if (alpha === undefined || !(alpha * leastRatio > 2 * loss)) return undefined;
  return {
    method: 'min-theta',
    ...termRanges(terms),
    anchors: packColumns([anchor]),
    constants: Float64Array.of(alpha),
  };
}
