import type { FieldPath } from '@ritz/errors';
import { evaluate } from '@ritz/expression';
import { distance, distanceToSegment, turning, type XY } from '../plane.ts';
import type { DrawnPoint } from './drawing.ts';
import type { Moving } from './motion.ts';
import type { SampledBox } from './sampled-box.ts';

const FIRST_STEPS = 16;
const FINEST_STEP = 2 ** -12;
const MOST_STEPS = 4096;
/** In radians, between the steps of a polyline. */
const MOST_TURNING = 0.1;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** An arc or a parametric curve, for t from 0 to 1. */
export class Curve {
  private knownSteps?: number[];
  private readonly polylines: XY[][] = [];

  /** `formulas` are in the parameters and then a variable that runs from `first` to `last`. */
  constructor(
    private readonly formulas: DrawnPoint,
    private readonly box: SampledBox,
    private readonly path: FieldPath,
    private readonly first = 0,
    private readonly last = 1,
  ) {}

  position(t: number, sample = 0): XY {
    const point = [...this.box.samples[sample], this.variable(t)];
    const [x, y] = [evaluate(this.formulas[0], point), evaluate(this.formulas[1], point)];
    if (Number.isNaN(x + y)) {
      const fault = `the curve has no finite value ${point.at(-1)} of the way along`;
      this.box.fail(this.path, fault, sample, 'check its formulas and the range of s');
    }
    return [x, y];
  }

  point(t: number): Moving {
    return this.box.follow(this.formulas, this.variable(t));
  }

  part(from: number, to: number): Curve {
    return new Curve(this.formulas, this.box, this.path, this.variable(from), this.variable(to));
  }

  /** Values of t, from 0 to 1, between which the curve is nearly straight at the box's centre. */
  get steps(): readonly number[] {
    if (this.knownSteps) return this.knownSteps;
    const steps = [0];
    const cover = (from: number, to: number): void => {
      const middle = (from + to) / 2;
      const bend = 2 * turning(this.position(from), this.position(middle), this.position(to));
      if (bend > MOST_TURNING && to - from > FINEST_STEP && steps.length < MOST_STEPS) {
        cover(from, middle);
        cover(middle, to);
      } else steps.push(to);
    };
    for (let k = 0; k < FIRST_STEPS; k++) cover(k / FIRST_STEPS, (k + 1) / FIRST_STEPS);
    return (this.knownSteps = steps);
  }

  polyline(sample = 0): readonly XY[] {
    return (this.polylines[sample] ??= this.steps.map((t) => this.position(t, sample)));
  }

  /** A quick test that only rules out points far from the curve, at the box's centre. */
  mayPass(point: XY): boolean {
    const line = this.polyline();
    return line.some((end, k) => k > 0 && distance(end, point) <= 2 * distance(end, line[k - 1]));
  }

  /** Where the curve comes nearest to a point, and how near. */
  nearest(point: XY, sample = 0): { t: number; gap: number } {
    const line = this.polyline(sample);
    const gaps = line.slice(1).map((end, k) => distanceToSegment(line[k], end, point));
    const k = gaps.indexOf(Math.min(...gaps));
    const gap = (t: number): number => distance(this.position(t, sample), point);
    let [low, high] = [this.steps[Math.max(k - 1, 0)], this.steps[k + 2] ?? 1];
    while (high - low > 1e-14) {
      const [a, b] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
      if (gap(a) < gap(b)) high = b;
      else low = a;
    }
    return { t: low, gap: gap(low) };
  }

  private variable(t: number): number {
    return (1 - t) * this.first + t * this.last;
  }
}
