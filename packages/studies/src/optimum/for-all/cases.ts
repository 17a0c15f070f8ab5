// A few cases of the uncertain parameters, which stand in for all of them. No design is worse in these
// than in all, so a bound of this problem's optimum from below is one of the whole problem's too.
import { TaylorBox, type Interval } from '@ritz/expression';
import type { Jet, Problem, Vector } from '@ritz/optimize';
import type { DesignProblem } from '../design-problem.ts';
import { formsOver, type Forms } from '../global/forms.ts';
import type { Cut } from '../global/splitting.ts';
import type { Stance } from '../sampling.ts';
import { Case } from './case.ts';
import type { Uncertain } from './uncertain.ts';

const MOST_CASES = 500;

export class Cases {
  /** For each role, how far a search keeps from its limit, so that the proof has room. */
  readonly margins: number[];
  private readonly all: Case[] = [];
  private readonly problems: readonly DesignProblem[];

  constructor(private readonly uncertain: Uncertain) {
    this.margins = uncertain.roles.map(() => 0);
    this.problems = uncertain.roles.map((role) => uncertain.joint(role));
  }

  get count(): number {
    return this.all.length;
  }

  get isFull(): boolean {
    return this.all.length >= MOST_CASES;
  }

  /** The objective's first case comes before any other. */
  add(role: number, anchor: Vector, size: number): void {
    const { moving } = this.uncertain.nominal.region;
    if (!this.isFull) this.all.push(new Case(role, this.problems[role], moving, anchor, size));
  }

  /** For each role, its largest value in its cases: the signed objective, or the excess with its margin. */
  largestAt(unit: Vector): number[] | undefined {
    const jets = this.jetsAt(unit, 0, 'proven');
    const largest = this.margins.map(() => -Infinity);
    jets?.forEach(({ value }, k) => {
      const { role } = this.all[k];
      largest[role] = Math.max(largest[role], value);
    });
    return jets && largest;
  }

  /** With the objective in its first case alone. */
  problem(stance: Stance): Problem {
    return (point, order) => {
      const jets = this.jetsAt(point, order, stance);
      const constraints = jets?.filter((_, k) => this.all[k].role > 0) ?? [];
      return jets && { point, objective: jets[0], constraints };
    };
  }

  /**
   * If the objective has several cases: the problem with a last variable, a level that none of them may
   * pass and that is made least. It runs from `least` to `most`.
   */
  levelled(least: number, most: number): Problem | undefined {
    if (this.all.filter(({ role }) => role === 0).length === 1) return undefined;
    return (point, order) => {
      const jets = this.jetsAt(point.slice(0, -1), order, 'proven');
      if (jets === undefined) return undefined;
      const level = least + point.at(-1)! * (most - least);
      const plusLevel = ({ value, gradient, resolution, hessian }: Jet, weight: number): Jet => ({
        value: value + weight * level,
        gradient: order > 0 ? [...gradient, weight * (most - least)] : [],
        resolution: order > 0 ? [...resolution, 0] : [],
        hessian: order > 1 ? [...hessian.map((row) => [...row, 0]), point.map(() => 0)] : [],
      });
      const zeros = point.slice(1).map(() => 0);
      const none = {
        value: 0,
        gradient: zeros,
        resolution: zeros,
        hessian: zeros.map(() => zeros),
      };
      return {
        point,
        objective: plusLevel(none, 1),
        constraints: jets.map((jet, k) => plusLevel(jet, this.all[k].role === 0 ? -1 : 0)),
      };
    };
  }

  /** Each case's box has the same axes, so their forms have the same variables. */
  formsOver(box: TaylorBox): Forms | undefined {
    if (this.count === 0) return { objectives: [box.between()], limits: [], defined: false };
    const forms = this.boxesIn(box).map((own, k) => formsOver(this.all[k].design, own));
    if (!forms.every((own) => own !== undefined)) return undefined;
    return {
      objectives: forms.flatMap(({ objectives }, k) => (this.all[k].role === 0 ? objectives : [])),
      limits: forms.flatMap(({ limits }) => limits),
      defined: forms.every(({ defined }) => defined),
    };
  }

  seamIn(sides: readonly Interval[]): Cut | undefined {
    const { boxes } = this.uncertain.nominal.surrogate;
    if (boxes?.seamIn === undefined) return undefined;
    return this.boxesIn(new TaylorBox(sides))
      .map((own) => boxes.seamIn!(own.sides))
      .find(Boolean);
  }

  /** The box of designs in each case, as that is at the box's centre. */
  private boxesIn({ sides, centre }: TaylorBox): TaylorBox[] {
    const { region } = this.uncertain.nominal;
    const unit = region.unit(centre);
    return this.all.map((own) => {
      const at = (x: number, i: number): Interval =>
        region.moving.includes(i) ? sides[i] : { lower: x, upper: x };
      return new TaylorBox(own.pointAt(unit).map(at));
    });
  }

  private jetsAt(unit: Vector, order: Parameters<Problem>[1], stance: Stance): Jet[] | undefined {
    const jets: Jet[] = [];
    for (const own of this.all) {
      const jet = own.jetAt(unit, order, stance);
      if (jet === undefined) return undefined;
      jets.push({ ...jet, value: jet.value + (stance === 'proven' ? this.margins[own.role] : 0) });
    }
    return jets;
  }
}
