// Means, standard deviations and Sobol indices, from an output's sums. Each bound is of the distance
// from what the full model would give on the same samples; docs/contributing/studies.md derives them.
import type { OutputStatistics, Statistic } from '@ritz/model';
import { CHANGE, SUM, type Pooled } from './tally.ts';

/** More than a mean of squares can lose by underflow. */
const UNDERFLOW = 4 * Number.MIN_VALUE;
/** That of a normal distribution is 3, and a small sample of it seldom shows this much. */
const LEAST_KURTOSIS = 5;

type Moments = Pick<OutputStatistics, 'mean' | 'sd'>;

const variance = (means: Float64Array): number =>
  Math.max(means[SUM.SQUARE] - means[SUM.VALUE] ** 2, 0);

const root = (square: number): number => Math.sqrt(square + UNDERFLOW);

export function describeMoments(pooled: Pooled, origin: number): Moments {
  const { means, rounding } = pooled;
  const offset = pooled.estimate((own) => own[SUM.VALUE]);
  const value = origin + offset.value;
  const sd = pooled.estimate((own) => Math.sqrt(variance(own)));
  const lost = 3 * rounding * means[SUM.SQUARE] + UNDERFLOW;
  const meanBound =
    means[SUM.BOUND] + rounding * root(means[SUM.SQUARE]) + Number.EPSILON * Math.abs(value);
  const sdBound = root(means[SUM.BOUND_SQUARE]) + Math.min(Math.sqrt(lost), lost / sd.value);
  return {
    mean: { ...offset, value, bound: meanBound * (1 + rounding) },
    sd: { ...sd, bound: sdBound * (1 + rounding) },
  };
}

/** Whether so few samples make the variance that the blocks' spread understates its error. */
export function hasLongTail({ mean, sd, histogram }: OutputStatistics, samples: number): boolean {
  if (sd.value <= sd.bound) return false;
  const { edges, shares } = histogram;
  const score = (k: number): number => (edges[k] / 2 + edges[k + 1] / 2 - mean.value) / sd.value;
  const kurtosis = shares.reduce((sum, share, k) => sum + share * score(k) ** 4, 0);
  return kurtosis > Math.max(LEAST_KURTOSIS, samples ** 0.25);
}

/** Saltelli's estimate of the first-order index and Jansen's of the total, for the i-th varied parameter. */
export function describeIndices(
  pooled: Pooled,
  { mean, sd }: Moments,
  i: number,
): { first: Statistic; total: Statistic } {
  const { means, rounding } = pooled;
  const at = SUM.length + i * CHANGE.length;
  const index = (part: (own: Float64Array) => number, partBound: number): Statistic => {
    const { value: raw, standardError } = pooled.estimate((own) =>
      variance(own) > 0 ? part(own) / variance(own) : 0,
    );
    const least = Math.max(sd.value - sd.bound, 0) ** 2;
    const doubt = partBound + Math.abs(raw) * sd.bound * (2 * sd.value + sd.bound);
    // An index is from 0 to 1, so its estimate is kept there, as the full model's would be.
    const value = Math.min(Math.max(raw, 0), 1);
    const bound = Math.min((doubt / least) * (1 + rounding), Math.max(value, 1 - value));
    return { value, standardError, bound };
  };
  // Root mean squares: of the change, of the other sample about the mean, and of their errors.
  const centre = means[SUM.VALUE];
  const scale = root(means[SUM.OTHER_SQUARE]) + Math.abs(centre);
  const change = root(means[at + CHANGE.SQUARE]);
  const other = root(
    means[SUM.OTHER_SQUARE] - 2 * centre * means[SUM.OTHER] + centre ** 2 + rounding * scale ** 2,
  );
  const changeBound = root(means[at + CHANGE.BOUND_SQUARE]) + rounding * change;
  const otherBound = root(means[SUM.OTHER_BOUND_SQUARE]) + mean.bound + rounding * scale;
  return {
    first: index(
      (own) => own[at + CHANGE.TIMES_OTHER] - own[SUM.VALUE] * own[at + CHANGE.VALUE],
      otherBound * change + (other + otherBound) * changeBound,
    ),
    total: index((own) => own[at + CHANGE.SQUARE] / 2, changeBound * (change + changeBound / 2)),
  };
}
