import type { Order } from '@ritz/model';
import { directionOf, lowerValue, upperValue, type Direction, type Interval } from './bounds.ts';
import { Ceiling } from './ceiling.ts';
import { modeCount, type ModalSystem } from './data.ts';
import { Pencil } from './pencil.ts';
import { RitzSolver, type RitzPair } from './ritz-pairs.ts';

/** The ceiling that is tried first, as a share of the last mode's value. A lower one needs more loads. */
export const HOPED_CEILING = 0.85;
/** It is at least this many times the least that can be proved, which leaves room for the loads' residuals. */
const ROOM = 1.2;
/** The pairs above this share of the ceiling are set apart, so that the reduced problem stays well under it. */
const SET_APART = 0.75;

/** The modes at a point, for training and for serving alike. They are found when first needed. */
export class Modes {
  readonly pencil: Pencil;
  readonly solver: RitzSolver;
  readonly proof: Ceiling;
  /** The modes that are bounded. There may be more pairs. */
  readonly count: number;
  pairs: readonly RitzPair[] = [];
  /** Has an interval for each of `count` modes, and one more. */
  intervals: readonly Interval[] = [];
  ceiling = 0;
  /** The ceiling that was tried first. */
  hoped = 0;
  order: Order = 0;
  private pending?: { point: readonly number[]; steps: number };

  constructor(system: ModalSystem) {
    this.pencil = new Pencil(system);
    this.solver = new RitzSolver(this.pencil);
    this.proof = new Ceiling(this.pencil);
    this.count = modeCount(system.modes);
  }

  moveTo(point: readonly number[], steps: number, order: Order): this {
    this.pending = { point, steps };
    this.order = order;
    return this;
  }

  /** Throws an InputError where there is no bound. */
  solve(): this {
    const { pending, pencil, proof, count } = this;
    if (pending === undefined) return this;
    pencil.moveTo(pending.point, pending.steps, this.order);
    const values = this.solver.values();
    this.hoped = Math.max(HOPED_CEILING * values[count - 1], ROOM * proof.least());
    const apart = values.filter((value) => value > SET_APART * this.hoped).length;
    const pairs = (this.pairs = this.solver.pairs(Math.max(count, apart)));
    this.ceiling = proof.prove(pairs, this.hoped);
    this.intervals = Array.from({ length: count + 1 }, (_, j) => ({
      lower: j < pairs.length ? lowerValue(pairs, j) : 0,
      upper: upperValue(pairs, this.ceiling, j),
    }));
    this.pending = undefined;
    return this;
  }

  /** After `solve`. Mode j, counted from 0, must have a mass. */
  interval(j: number): Interval {
    if (this.intervals[j].lower > 0) return this.intervals[j];
    return this.pencil.refuse(`mode ${j + 1} has no mass there, or too little to tell from none`);
  }

  /** After `solve`: the least by which mode j's ν is under the one before it, and over the next. */
  gaps(j: number): number[] {
    const { intervals } = this;
    return [j, j + 1].map((k) => (intervals[k - 1]?.lower ?? Infinity) - intervals[k].upper);
  }

  direction(j: number): Direction {
    return directionOf(this.pairs, this.ceiling, this.interval(j));
  }

  /** About the share of mode j's frequency by which it may be off. */
  relativeBound(j: number): number {
    const { lower, upper } = this.intervals[j];
    return 1 - Math.sqrt(Math.max(lower, 0) / upper);
  }
}
