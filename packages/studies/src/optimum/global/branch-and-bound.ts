import { clamp, TaylorBox, type Interval, type Taylor } from '@ritz/expression';
import type { Vector } from '@ritz/optimize';
import type { Region } from '../region.ts';
import type { Forms } from './forms.ts';
import { Heap } from './heap.ts';
import { minorant, withoutValleys } from './relaxation.ts';
import { chooseCut, isResolved, type Cut } from './splitting.ts';

export const MOST_BOXES = 500_000;
/** A cut that seems to gain nothing may yet do so, so at least this many are tried. */
const FEWEST_SPENT = 100;
/** How many boxes are bounded between two reports of progress. */
const REPORT_EVERY = 256;

/** A problem of minimisation, with the best of its points that are known to be feasible. */
export interface Contest {
  readonly region: Region;
  /** The places of the parameters along which a cut can help. */
  readonly axes: readonly number[];
  /** The full model's objective at that point is no more than this. Infinite while there is none. */
  readonly upper: number;
  formsOver(box: TaylorBox): Forms | undefined;
  seamIn(sides: readonly Interval[]): Cut | undefined;
  /** Takes the point if it is better by more than the margin. */
  offer(unit: Vector, margin: number): void;
  searchFrom(unit: Vector): void;
}

export interface Effort {
  /** The width that is wanted of the interval, given its upper end. */
  tolerance(upper: number): number;
  isLate(): boolean;
  onProgress?(share: number): void;
}

export interface Proof {
  /** No feasible point of the full model has a smaller objective. Infinite if there is none. */
  readonly lower: number;
  /** `resolved`: the bounds at a point are too wide for smaller boxes to help. */
  readonly end: 'closed' | 'resolved' | 'late' | 'too-many';
  /** The centre of the box that has the least bound. */
  readonly weakest: readonly number[];
  readonly boxes: number;
}

interface Node {
  readonly sides: readonly Interval[];
  readonly lower: number;
  readonly depth: number;
  /** Missing if it is too small for one. */
  readonly cut?: Cut;
  /** Whether a cut seems to gain nothing. */
  readonly isSpent?: boolean;
}

/** Cuts the box with the least bound in two, until that bound is near enough to the best point's. */
export function branchAndBound(contest: Contest, effort: Effort): Proof {
  const { region } = contest;
  // Of boxes that have no bound the smallest goes first, so that a pole is soon run down.
  const open = new Heap<Node>((a, b) => (a.lower - b.lower || b.depth - a.depth) < 0);
  const tolerance = (): number => (contest.upper < Infinity ? effort.tolerance(contest.upper) : 0);
  let boxes = 0;

  const visit = (given: readonly Interval[], inherited: number, depth: number): void => {
    const seam = contest.seamIn(given);
    if (seam) return open.push({ sides: given, lower: inherited, depth, cut: seam });
    boxes++;
    const box = new TaylorBox(given);
    const forms = contest.formsOver(box);
    if (forms === undefined || forms.limits.some(({ lower }) => lower > 0)) return;
    const least = minorant(box, forms);
    if (least.lower >= contest.upper) return;
    const sharp = withoutValleys(box, least);
    const lower = Math.max(inherited, sharp.lower);
    if (lower >= contest.upper) return;
    if (mayBeBetter(forms, contest.upper - tolerance() / 4))
      contest.offer(region.unit(box.centre), tolerance() / 4);
    let sides = given;
    for (const form of [least, sharp]) sides = box.narrow(sides, form, contest.upper);
    for (const limit of forms.limits) sides = box.narrow(sides, limit, 0);
    const cut = chooseCut(contest, box, sides, least);
    // What is left may be too small to cut, and yet hold no feasible point.
    if (cut === undefined && chooseCut(contest, box, given, least))
      return visit(sides, lower, depth);
    const isSpent =
      lower < contest.upper - tolerance() &&
      isResolved(box, forms, contest.upper - lower, (point) => contest.formsOver(point));
    open.push({ sides, lower, depth, cut, isSpent });
  };

  const whole = region.sides.map(({ min, max }) => ({ lower: min, upper: max }));
  visit(whole, -Infinity, 0);
  let [firstWidth, spent] = [Infinity, 0];
  for (let steps = 1; ; steps++) {
    const node = open.pop();
    const stop = (end: Proof['end']): Proof => ({
      lower: Math.min(node?.lower ?? Infinity, contest.upper),
      end: !node || contest.upper - node.lower <= tolerance() ? 'closed' : end,
      weakest: new TaylorBox(node?.sides ?? whole).centre,
      boxes,
    });
    if (node === undefined || contest.upper - node.lower <= tolerance()) return stop('closed');
    if (effort.isLate()) return stop('late');
    if (boxes >= MOST_BOXES) return stop('too-many');
    const { sides, lower, depth, cut } = node;
    const isLast = cut === undefined || (node.isSpent && ++spent > FEWEST_SPENT + boxes / 8);
    if (isLast || (node.isSpent && spent === 1))
      contest.searchFrom(region.unit(new TaylorBox(sides).centre));
    if (isLast) return stop('resolved');
    for (const half of [{ upper: cut.at }, { lower: cut.at }])
      visit(sides.with(cut.axis, { ...sides[cut.axis], ...half }), lower, depth + 1);
    const width = contest.upper - lower;
    if (firstWidth === Infinity) firstWidth = width;
    if (steps % (REPORT_EVERY / 2) === 0) {
      const share = Math.log(firstWidth / width) / Math.log(firstWidth / tolerance());
      effort.onProgress?.(clamp(share || 0, 0, 1));
    }
  }
}

/** Whether the box's centre is worth a look. */
function mayBeBetter({ objectives, limits }: Forms, than: number): boolean {
  const isBelow = (most: number) => (form: Taylor) => form.terms[0] - form.remainder < most;
  return objectives.every(isBelow(than)) && limits.every(isBelow(0));
}
