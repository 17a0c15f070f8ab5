// Blankenship and Falk's exchange: design for a few cases, find the worst case of that design, add it,
// and design again.
import type { Interval, TaylorBox } from '@ritz/expression';
import type { Design, Point } from '@ritz/model';
import {
  distinct,
  minimize,
  multiStart,
  type Minimum,
  type Problem,
  type Search,
  type Settings,
  type Vector,
} from '@ritz/optimize';
import type { Clock } from '../clock.ts';
import type { Designs } from '../designs.ts';
import { axesOf, type Forms } from '../global/forms.ts';
import { typicalSizes } from '../global/optimum.ts';
import type { Cut } from '../global/splitting.ts';
import type { Stance } from '../sampling.ts';
import { Cases } from './cases.ts';
import { describeWorst, shownCase } from './describe-worst.ts';
import type { Role, Uncertain } from './uncertain.ts';
import { findWorst, type Worst } from './worst-case.ts';

const MOST_ROUNDS = 100;
/** A worst case is bounded this much more closely than the optimum has to be. */
const SHARE_OF_GAP = 0.01;
/** It need be no closer than this share of its distance from its limit. */
const SHARE_OF_SLACK = 0.001;

type Iterate = Search['end'];

export class RobustDesigns implements Designs {
  readonly design;
  readonly region;
  readonly axes;
  upper = Infinity;
  ends: Minimum[] = [];
  late = false;
  private proved?: Search;
  private readonly cases: Cases;
  /** For each role, its usual size, and its worst case at each design that was assessed. */
  private readonly sizes: readonly number[];
  private readonly worst = new WeakMap<Vector, readonly Worst[]>();

  constructor(
    private readonly uncertain: Uncertain,
    private readonly settings: Settings,
    private readonly clock: Clock,
    private readonly gap: number,
  ) {
    const { region, limits } = (this.design = uncertain.nominal);
    this.region = region;
    this.axes = axesOf(this.design);
    this.cases = new Cases(uncertain);
    const typical = typicalSizes(this.design);
    this.sizes = [
      typical[0],
      ...limits.map(({ formula, limit }) => Math.abs(limit) || typical[formula]),
    ];
    limits.forEach((_, k) => (this.cases.margins[k + 1] = 2 * this.tolerance(k + 1, 0)));
  }

  get best(): Search | undefined {
    return this.proved ?? this.ends.at(0);
  }

  searchFromAll(starts: readonly Vector[]): void {
    for (const [k, start] of starts.entries()) {
      if (k > 0 && this.clock.isLate()) return void (this.late = true);
      this.searchFrom(start);
    }
  }

  searchFrom(start: Vector): void {
    if (this.cases.count === 0 && !this.assess(start)) return;
    const path: Iterate[] = [];
    let best: Search | undefined;
    for (let round = 1, goesOn = true; goesOn; round++) {
      const search = this.searchCases(path.at(-1)?.point ?? start);
      const assessed = search && this.assess(search.end.point, search.end);
      if (search === undefined || assessed === undefined) break;
      const { end, isNew } = assessed;
      path.push(...search.path.slice(round > 1 ? 1 : 0, -1), end);
      const isDone = search.status === 'infeasible' || !isNew;
      const status = isDone
        ? search.status
        : this.clock.isLate()
          ? 'time-limit'
          : 'iteration-limit';
      goesOn = !isDone && status !== 'time-limit' && round < MOST_ROUNDS && !this.cases.isFull;
      best = { status, path, end: best && best.end.violation < end.violation ? best.end : end };
    }
    if (best === undefined) return;
    this.late ||= best.status === 'time-limit';
    this.ends = distinct([...this.ends, best]);
    this.take(best, 0);
  }

  offer(unit: Vector, margin: number): void {
    const [objective, ...excesses] = this.cases.largestAt(unit) ?? [Infinity];
    if (!(objective < this.upper - margin) || excesses.some((excess) => excess > 0)) return;
    const end = this.assess(unit)?.end;
    if (end && this.take({ status: 'iteration-limit', end, path: [end] }, margin))
      this.searchFrom(unit);
  }

  formsOver(box: TaylorBox): Forms | undefined {
    return this.cases.formsOver(box);
  }

  seamIn(sides: readonly Interval[]): Cut | undefined {
    return this.cases.seamIn(sides);
  }

  problem(stance: Stance): Problem {
    return this.cases.problem(stance);
  }

  named(unit: Vector): Point {
    const worst = this.worst.get(unit);
    return worst
      ? worst[0].design.region.named(shownCase(this.uncertain, worst))
      : this.region.named(unit);
  }

  describe(unit: Vector): Design {
    const otherSide = (k: number): Worst | undefined => {
      const { text, sign } = this.uncertain.roles[k];
      return this.worstOf(k, unit, { text, sign: sign > 0 ? -1 : 1 });
    };
    return describeWorst(this.uncertain, this.worst.get(unit)!, otherSide, this.cases.margins);
  }

  private take(search: Search, margin: number): boolean {
    const [{ bound }] = this.worst.get(search.end.point)!;
    const isBetter = search.end.violation === 0 && bound < Infinity && bound <= this.upper - margin;
    if (isBetter) [this.upper, this.proved] = [bound, search];
    return isBetter;
  }

  /** The best design for the present cases, near the start. */
  private searchCases(start: Vector): Search | undefined {
    const [objective = 0] = this.cases.largestAt(start) ?? [];
    const reach = 4 * (Math.max(Math.abs(objective), this.sizes[0]) || 1);
    const levelled = this.cases.levelled(objective - reach, objective + reach);
    // Only the first search goes on to other starts if it finds no feasible point.
    const run = (problem: Problem, from: Vector): Search | undefined =>
      this.ends.length > 0
        ? minimize(problem, from, this.settings)
        : multiStart(problem, [from], this.settings).ends.at(0);
    if (levelled === undefined) return run(this.problem('proven'), start);
    const search = run(levelled, [...start, 0.51]);
    if (search === undefined) return undefined;
    const [end, ...path] = [search.end, ...search.path].map((own) => ({
      ...own,
      point: own.point.slice(0, -1),
    }));
    const isAtFloor = search.end.point.at(-1)! < 0.01 && !this.clock.isLate();
    return isAtFloor ? this.searchCases(end.point) : { ...search, end, path };
  }

  /**
   * Finds a design's worst cases, and adds those that its present ones do not stand for. A case can lose
   * its peak on the way, so they count for no more than a search `saw` of them.
   */
  private assess(given: Vector, saw?: Iterate): { end: Iterate; isNew: boolean } | undefined {
    const { cases, uncertain } = this;
    const point = [...given];
    const known = cases
      .largestAt(point)
      ?.map((own, k) => (saw?.violation === 0 ? Math.min(own, k > 0 ? 0 : saw.objective) : own));
    const worst = uncertain.roles.map((role, k) => this.worstOf(k, point, role));
    if (known === undefined || !worst.every((own) => own !== undefined)) return undefined;
    this.worst.set(point, worst);
    let [violation, isNew] = [0, false];
    uncertain.roles.forEach(({ sign, limit }, k) => {
      const { unit, value, upper, bound } = worst[k];
      const excess = limit === undefined ? 0 : bound - sign * limit;
      violation = Math.min(Math.max(violation, excess), Number.MAX_VALUE);
      if (limit !== undefined && excess <= 0 && known[k] > -Infinity) return;
      const rise =
        limit === undefined
          ? value - this.tolerance(0, value) - known[0]
          : upper - sign * limit + cases.margins[k] / 2 - known[k];
      if (rise > 0) cases.add(k, unit, this.sizes[k]);
      // The proof's bound lies a little above that of the worst case found.
      const needed = excess > 0 && bound < Infinity ? 2 * (bound - upper) : 0;
      isNew ||= rise > 0 || needed > cases.margins[k];
      cases.margins[k] = Math.max(cases.margins[k], 1.1 * needed);
    });
    return { end: { point, objective: worst[0].value, violation }, isNew };
  }

  private worstOf(k: number, unit: Vector, role: Role): Worst | undefined {
    const { sign, limit } = role;
    return findWorst(this.uncertain.atDesign(role, this.region.named(unit)), {
      // The search minimises, so its best is the worst value with the other sign.
      tolerance: (best) =>
        Math.max(
          this.tolerance(k, best),
          limit === undefined ? 0 : SHARE_OF_SLACK * (sign * limit + best),
        ),
      isLate: this.clock.isOverdue,
    });
  }

  private tolerance(role: number, value: number): number {
    const floor = role === 0 ? this.gap * this.sizes[0] : this.sizes[role];
    return SHARE_OF_GAP * this.gap * Math.max(Math.abs(value), floor);
  }
}
