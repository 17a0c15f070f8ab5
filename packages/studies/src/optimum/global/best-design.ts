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
import { certify } from '../certificate.ts';
import { describeDesign } from '../describe-design.ts';
import type { DesignProblem } from '../design-problem.ts';
import type { Designs } from '../designs.ts';
import { sampling, type Stance } from '../sampling.ts';
import { axesOf, formsOver, type Forms } from './forms.ts';
import type { Cut } from './splitting.ts';

/** A better point starts a search: the first few all do, and then one in this many. */
const [FIRST_SEARCHES, SEARCH_EVERY] = [8, 8];

/** The local searches on a design problem, and the one whose end has the best proved objective. */
export class BestDesign implements Designs {
  readonly region;
  readonly axes;
  upper = Infinity;
  ends: Minimum[] = [];
  late = false;
  private proved?: Search;
  private improvements = 0;

  constructor(
    readonly design: DesignProblem,
    private readonly settings: Settings,
  ) {
    this.region = design.region;
    this.axes = axesOf(design);
  }

  get best(): Search | undefined {
    return this.proved ?? this.ends.at(0);
  }

  searchFromAll(starts: readonly Vector[]): void {
    const { ends, late } = multiStart(this.problem('proven'), starts, this.settings);
    this.late ||= late;
    this.add(ends);
  }

  searchFrom(unit: Vector): void {
    const search = minimize(this.problem('proven'), unit, this.settings);
    if (search) this.add([search]);
  }

  offer(unit: Vector, margin: number): void {
    const { upper, value } = this.judge(unit);
    if (!(upper < this.upper - margin)) return;
    const end = { point: unit, objective: value, violation: 0 };
    [this.upper, this.proved] = [upper, { status: 'iteration-limit', end, path: [end] }];
    if (++this.improvements <= FIRST_SEARCHES || this.improvements % SEARCH_EVERY === 0)
      this.searchFrom(unit);
  }

  formsOver(box: TaylorBox): Forms | undefined {
    return formsOver(this.design, box);
  }

  seamIn(sides: readonly Interval[]): Cut | undefined {
    return this.design.surrogate.boxes?.seamIn?.(sides);
  }

  problem(stance: Stance): Problem {
    return sampling(this.design, stance);
  }

  named(unit: Vector): Point {
    return this.region.named(unit);
  }

  describe(unit: Vector): Design {
    return describeDesign(this.design, unit, certify(this.design, this.region.point(unit)));
  }

  private add(searches: readonly Search[]): void {
    this.ends = distinct([...this.ends, ...searches]);
    for (const search of searches) {
      const { upper } = this.judge(search.end.point);
      if (upper < Infinity && upper <= this.upper) [this.upper, this.proved] = [upper, search];
    }
  }

  /** Of what is minimised. Its upper bound is infinite unless the point is proved feasible. */
  private judge(unit: Vector): { value: number; upper: number } {
    const { design } = this;
    const reading = design.read(this.region.point(unit));
    if (typeof reading === 'string') return { value: NaN, upper: Infinity };
    const [{ value, lower, upper }] = reading.values;
    const isFeasible = design.limits.every(({ formula, sign, limit }) =>
      sign > 0 ? reading.values[formula].upper <= limit : reading.values[formula].lower >= limit,
    );
    const worst = design.sign > 0 ? upper : -lower;
    return { value: design.sign * value, upper: isFeasible ? worst : Infinity };
  }
}
