import { dot, largestMagnitude } from '@ritz/linalg';
import {
  combine,
  minimize,
  solveDefinite,
  submatrix,
  tabulate,
  type Jet,
  type Problem,
  type Vector,
} from '@ritz/optimize';
import type { DesignProblem } from '../design-problem.ts';
import { sampling, type Stance } from '../sampling.ts';

const MOST_ITERATIONS = 30;
/** A climb goes on from the last one's end, if the design has moved by less than this. */
const NEAR = 0.02;
/** It ends where the slope is this share of the role's size, which leaves the value all its digits. */
const FLAT = 1e-8;

type Order = Parameters<Problem>[1];

/**
 * A local worst case of one role, which follows the design. If it stayed where it was found, a search
 * would move the design until the true worst case lay just beside it.
 */
export class Case {
  /** The places of the design's coordinates and of the uncertain ones, in the joint problem's points. */
  private readonly own: readonly number[];
  private readonly uncertain: readonly number[];
  private last?: { readonly unit: Vector; readonly values: Vector };

  constructor(
    readonly role: number,
    /** Of that role alone, in which the design and the uncertain parameters both move. */
    readonly design: DesignProblem,
    moving: readonly number[],
    /** Where the climb to the worst case begins. */
    private readonly anchor: Vector,
    private readonly size: number,
  ) {
    const all = design.region.moving;
    this.own = moving.map((i) => all.indexOf(i));
    this.uncertain = [...all.keys()].filter((k) => !this.own.includes(k));
  }

  /** Every parameter's value. */
  pointAt(unit: Vector): number[] {
    return this.design.region.point(this.climb(unit));
  }

  /** The signed objective or the limit's excess, as a function of the design. */
  jetAt(unit: Vector, order: Order, stance: Stance): Jet | undefined {
    const point = this.climb(unit);
    const joint = this.sample(point, order, stance);
    if (joint === undefined) return undefined;
    const jet = restricted(joint, this.own, order);
    const free = this.uncertain.filter((k) => point[k] > 0 && point[k] < 1);
    if (order < 2 || free.length === 0) return jet;
    // The gradient is that at a fixed case, but the case's own movement adds to the curvature.
    const bend = submatrix(joint.hessian, free).map((row) => row.map((entry) => -entry));
    const mixed = this.own.map((i) => free.map((k) => joint.hessian[i][k]));
    const drifts = mixed.map((row) => solveDefinite(bend, row));
    if (!drifts.every((drift) => drift !== undefined)) return jet;
    const hessian = tabulate(mixed.length, (i, j) => jet.hessian[i][j] + dot(mixed[i], drifts[j]));
    return { ...jet, hessian };
  }

  private climb(unit: Vector): Vector {
    const join = (values: Vector): Vector => {
      const point: number[] = [];
      this.own.forEach((place, k) => (point[place] = unit[k]));
      this.uncertain.forEach((place, k) => (point[place] = values[k]));
      return point;
    };
    const { last } = this;
    const moved = last ? largestMagnitude(unit.map((x, k) => x - last.unit[k])) : Infinity;
    if (last && moved === 0) return join(last.values);
    const downhill: Problem = (point, order) => {
      const jet = this.sample(join(point), order, 'computed');
      if (jet === undefined) return undefined;
      const own = combine([restricted(jet, this.uncertain, order)], [-1]);
      const resolution = own.resolution.map((least) => Math.max(least, FLAT * this.size));
      return { point, objective: { ...own, resolution }, constraints: [] };
    };
    const from = last && moved < NEAR ? last.values : this.anchor;
    const search = minimize(downhill, from, { method: 'newton', maxIterations: MOST_ITERATIONS });
    this.last = { unit: [...unit], values: search?.end.point ?? from };
    return join(this.last.values);
  }

  private sample(point: Vector, order: Order, stance: Stance): Jet | undefined {
    const sample = sampling(this.design, stance)(point, order);
    return this.role === 0 ? sample?.objective : sample?.constraints[0];
  }
}

function restricted(jet: Jet, places: readonly number[], order: Order): Jet {
  const part = (vector: Vector): Vector => (order > 0 ? places.map((k) => vector[k]) : []);
  return {
    value: jet.value,
    gradient: part(jet.gradient),
    resolution: part(jet.resolution),
    hessian: order > 1 ? submatrix(jet.hessian, places) : [],
  };
}
