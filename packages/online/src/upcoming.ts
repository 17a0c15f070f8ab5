import type { Program } from '@ritz/expression';
import { LANES } from '@ritz/linalg';

/** Fewer points than this are solved sooner one by one. */
const FEWEST_POINTS = 6;

type Results = Pick<Program, 'values' | 'errors'>;

/** The points that a table expects, with its coefficients at the present batch of them. */
export class Upcoming {
  /** The present point's place in the batch, or −1 if it is in none. */
  lane = -1;
  /** Changes with the batch. */
  stamp = 0;
  private readonly batch: Results[] = [];
  private points: readonly ArrayLike<number>[] = [];
  private next = 0;
  /** The batch's first point. */
  private first = -LANES;

  constructor(private readonly run: (point: ArrayLike<number>) => Results) {}

  expect(points: readonly ArrayLike<number>[]): void {
    this.points = points;
    this.next = 0;
    this.forget();
  }

  /** To be called when a variable other than the point has changed. */
  forget(): void {
    this.first = -LANES;
    this.lane = -1;
  }

  /** The coefficients, if this is the very point that was expected next and it is in a batch. */
  reach(point?: ArrayLike<number>): Results | undefined {
    const { points, next } = this;
    this.lane = -1;
    if (next === points.length || point !== points[next]) return undefined;
    this.next++;
    if (next >= this.first + LANES) {
      if (points.length - next < FEWEST_POINTS) return undefined;
      this.startBatch(next);
    }
    return this.batch[(this.lane = next - this.first)];
  }

  /** Writes some coefficients for all the lanes. */
  copyLanes(start: number, count: number, to: Float64Array): void {
    for (let lane = 0; lane < LANES; lane++) {
      const { values } = this.batch[lane];
      for (let q = 0; q < count; q++) to[q * LANES + lane] = values[start + q];
    }
  }

  /** Spare lanes repeat the last point. */
  private startBatch(first: number): void {
    const { points, batch } = this;
    this.first = first;
    this.stamp++;
    for (let lane = 0; lane < LANES; lane++) {
      const { values, errors } = this.run(points[Math.min(first + lane, points.length - 1)]);
      const own = (batch[lane] ??= { values: values.slice(), errors: errors.slice() });
      for (let k = 0; k < values.length; k++) {
        own.values[k] = values[k];
        own.errors[k] = errors[k];
      }
    }
  }
}
