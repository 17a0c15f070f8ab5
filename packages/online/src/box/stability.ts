// A lower bound of the stability constant that holds at every point of a box.
import {
  ROUND_UP,
  type Expansion,
  type Interval,
  type Parameter,
  type Taylor,
  type TaylorBox,
} from '@ritz/expression';
import { parseAllStored } from '../coefficients.ts';
import type { CoercivityData, StagedData } from '../reduced-model.ts';
import type { BlockStability } from '../stability/block-stability.ts';
import { CoercivityBound } from '../stability/coercivity.ts';
import type { KornData } from '../stability/korn-data.ts';
import { KornBound } from '../stability/korn.ts';
import { stagedConstant } from '../stability/staged.ts';
import { leastEigenvalue, TENSOR_ROUNDING } from '../stability/tensors.ts';
import { boxSum, weightedMagnitude, type BoxTerms } from './sum.ts';

export type BoxStability = (expansion: Expansion, operator: BoxTerms) => number;

export function boxStability(
  data: CoercivityData | KornData | StagedData,
  parameters: readonly Parameter[],
): BoxStability {
  if (data.method === 'staged') {
    const stages = data.stages.map(({ operator, stability }) => {
      const [sum, over] = [boxSum(operator, parameters), boxStability(stability, parameters)];
      return (expansion: Expansion) => over(expansion, sum(expansion)) / ROUND_UP;
    });
    const coupling = boxSum(data.coupling, parameters);
    return (expansion) => {
      const norm = ROUND_UP * weightedMagnitude(coupling(expansion), data.coupling.norms);
      return stagedConstant(stages[0](expansion), stages[1](expansion), norm);
    };
  }
  if (data.method === 'korn') {
    const bound = new KornBound(data, parameters);
    return ({ box }, operator) =>
      bound.at(box.centre, doubtsOf(box)) -
      bound.slackFactor * weightedMagnitude(operator, data.slack);
  }
  const over = coercivityOver(data);
  const { minorant } = data;
  if (minorant === undefined) return (_, { thetas, leftOver }) => over(thetas) - leftOver;
  const others = parseAllStored(minorant.coefficients, parameters);
  const entries = parseAllStored(
    minorant.tensors.flatMap(({ entries }) => entries),
    parameters,
  );
  return (expansion, operator) => {
    const forms = entries.map((entry) => expansion.of(entry));
    let ratio = Infinity;
    for (const { whitening } of minorant.tensors)
      ratio = Math.min(
        ratio,
        leastOver(expansion.box, forms.splice(0, whitening.length), whitening),
      );
    const thetas = [{ lower: ratio, upper: ratio }, ...others.map((theta) => expansion.of(theta))];
    return over(thetas) - weightedMagnitude(operator, minorant.slack);
  };
}

/** A saddle point's least singular value, in the norms of its blocks. */
export function boxInfSup(stability: BlockStability): BoxStability {
  return ({ box }, operator) =>
    stability.within(box.centre, doubtsOf(box), weightedMagnitude(operator, stability.data.slack));
}

/** The box as a ball for `Program`. It is a little wider, since that rounds its radii to the nearest. */
function doubtsOf({ centre, sides }: TaylorBox): number[] {
  return sides.map(
    ({ lower, upper }, i) => (1 + 1e-6) * Math.max(upper - centre[i], centre[i] - lower),
  );
}

/**
 * The bound at the ends of the coefficients' ranges that weaken the operator most, less all that the
 * way from there to any other values can take off Σ θ_q y_q. For a semidefinite term that is nothing.
 */
function coercivityOver(data: CoercivityData): (thetas: readonly Interval[]) => number {
  const bound = new CoercivityBound(data);
  const [chosen, errors] = [0, 1].map(() => new Float64Array(data.lower.length));
  return (thetas) => {
    let loss = 0;
    for (let q = 0; q < chosen.length; q++) {
      const { lower, upper } = thetas[q];
      const [negative, positive] = [Math.max(-data.lower[q], 0), Math.max(data.upper[q], 0)];
      // Here the way up can lose as much as the way down.
      const share = negative / (negative + positive) || 0;
      chosen[q] = Math.min(lower + share * (upper - lower), upper);
      loss += Math.max((upper - chosen[q]) * negative, (chosen[q] - lower) * positive);
    }
    return Number.isFinite(loss) ? bound.at(chosen, errors) - ROUND_UP * loss : 0;
  };
}

/** No eigenvalue of W T Wᵀ is below this, by Gershgorin's theorem or else by Weyl's. */
function leastOver(box: TaylorBox, tensor: readonly Taylor[], whitening: Float64Array): number {
  const n = Math.sqrt(whitening.length);
  const middle = new Float64Array(n * n);
  const [radii, edges] = [0, 1].map(() => new Float64Array(n));
  let size = 0;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const weights = tensor.map(
        (_, m) => whitening[i * n + Math.floor(m / n)] * whitening[j * n + (m % n)],
      );
      const { lower, upper } = box.sum(tensor, weights);
      const largest = Math.max(-lower, upper);
      middle[i * n + j] = middle[j * n + i] = lower / 2 + upper / 2;
      for (const row of i === j ? [i] : [i, j]) {
        radii[row] += upper / 2 - lower / 2;
        edges[row] += i === j ? lower : -largest;
      }
      tensor.forEach(
        (entry, m) => (size += 2 * Math.abs(weights[m]) * Math.max(-entry.lower, entry.upper)),
      );
      size += 2 * largest;
    }
  }
  const least = Math.max(Math.min(...edges), leastEigenvalue(middle, n) - Math.max(...radii));
  return least - TENSOR_ROUNDING * size;
}
