// What a block of samples leaves behind, and the sampling error that the blocks' spread shows.
import { special } from '../special.ts';

/** Each block is a sequence with a scrambling of its own, so the blocks are independent. */
export const BLOCKS = 32;

/** The most values that a block keeps for quantiles: of one output, and of all. */
const KEPT = { each: 4096, all: 131_072 };

/**
 * The places of an output's sums, whose values are taken from `Tally.origins`. Those with `OTHER`
 * are of the second sample that Sobol indices need.
 */
export const SUM = {
  COUNT: 0,
  VALUE: 1,
  SQUARE: 2,
  BOUND: 3,
  BOUND_SQUARE: 4,
  OTHER: 5,
  OTHER_SQUARE: 6,
  OTHER_BOUND_SQUARE: 7,
  length: 8,
} as const;

/** After those, for each parameter: sums of the change when it alone takes its other value. */
export const CHANGE = { VALUE: 0, SQUARE: 1, TIMES_OTHER: 2, BOUND_SQUARE: 3, length: 4 } as const;

/** For each event, the samples in which the value is in it, the full model's must be, and may be. */
export const HITS = { COUNT: 0, VALUE: 1, CERTAIN: 2, POSSIBLE: 3, length: 4 } as const;

export interface Shape {
  readonly samples: number;
  readonly outputs: { readonly length: number };
  readonly events: { readonly length: number };
  readonly varied: { readonly length: number };
  readonly sobol: boolean;
}

/** Views of one array, which is all that has to pass between workers. */
export class Tally {
  readonly samples: number;
  readonly data: Float64Array;
  /** For each output, a typical value that all blocks share, so that squares lose no digits. */
  readonly origins: Float64Array;
  readonly widest: Float64Array;
  readonly sums: readonly Float64Array[];
  /** For each output, all its values, or some evenly spread through their order. */
  readonly kept: readonly Float64Array[];
  readonly hits: readonly Float64Array[];

  /** With `from`, it reads the start of that. */
  constructor(shape: Shape, block: number, from?: Float64Array) {
    const { outputs, events, varied, sobol } = shape;
    this.samples = Math.floor((shape.samples + block) / BLOCKS);
    const sums = SUM.length + (sobol ? CHANGE.length * varied.length : 0);
    const kept = Math.min(this.samples, KEPT.each, Math.ceil(KEPT.all / outputs.length));
    const length = outputs.length * (2 + sums + kept) + events.length * HITS.length;
    this.data = from?.subarray(0, length) ?? new Float64Array(length);
    let at = 0;
    const take = (count: number): Float64Array => this.data.subarray(at, (at += count));
    this.origins = take(outputs.length);
    this.widest = take(outputs.length);
    this.sums = Array.from({ length: outputs.length }, () => take(sums));
    this.kept = Array.from({ length: outputs.length }, () => take(kept));
    this.hits = Array.from({ length: events.length }, () => take(HITS.length));
  }
}

/** Sums of each block, whose first entry counts its samples. */
export class Pooled {
  readonly means: Float64Array;
  /** The share of a sum of magnitudes by which rounding may change a mean. */
  readonly rounding: number;
  private readonly withoutOne: readonly Float64Array[];

  constructor(blocks: readonly Float64Array[]) {
    const total = blocks.reduce((sums, own) => sums.map((sum, k) => sum + own[k]));
    this.means = total.map((sum) => sum / total[0]);
    this.rounding = Number.EPSILON * (total[0] / BLOCKS + BLOCKS + 16);
    this.withoutOne = blocks.map((own) =>
      total.map((sum, k) => (sum - own[k]) / (total[0] - own[0])),
    );
  }

  /** A function of the means, with its standard error by the jackknife over blocks. */
  estimate(statistic: (means: Float64Array) => number): { value: number; standardError: number } {
    const values = this.withoutOne.map(statistic);
    const centre = values.reduce((sum, own) => sum + own) / BLOCKS;
    const spread = Math.hypot(...values.map((own) => own - centre));
    return { value: statistic(this.means), standardError: spread * Math.sqrt(1 - 1 / BLOCKS) };
  }
}

/** The standard errors on each side of a 95% interval. */
export function reach(): number {
  return special().studentt.inv(0.975, BLOCKS - 1);
}
