// Where to cut a box, and when to stop. No bound depends on either.
import { fromUnit, TaylorBox, total, toUnit, type Interval, type Taylor } from '@ritz/expression';
import type { Region } from '../region.ts';
import type { Forms } from './forms.ts';

export interface Cut {
  readonly axis: number;
  readonly at: number;
}

/** A side is not cut once it is this share of its range. */
const NARROWEST = 1e-12;
/** Beside a term of the second degree. A slope is bounded exactly, but a cut across it may drop a half. */
const SLOPE_WEIGHT = 0.1;

/**
 * Halves the side along which the form bends most, or the widest if its remainder is more than its terms
 * explain. The `sides` are what is left of the box.
 */
export function chooseCut(
  { region, axes }: { readonly region: Region; readonly axes: readonly number[] },
  box: TaylorBox,
  sides: readonly Interval[],
  form: Taylor,
): Cut | undefined {
  const shares = box.axes.map((i, k) => (sides[i].upper - sides[i].lower) / (2 * box.radii[k]));
  const isExplained = form.remainder < box.curvature(form);
  let [best, most]: [Cut | undefined, number] = [undefined, -1];
  box.axes.forEach((axis, k) => {
    if (!axes.includes(axis)) return;
    const { lower, upper } = sides[axis];
    const side = region.sides[axis];
    const width = toUnit(side, upper) - toUnit(side, lower);
    const at = fromUnit({ ...side, min: lower, max: upper }, 0.5);
    const bend = shares.reduce(
      (sum, share, l) => sum + share * Math.abs(form.terms[box.place(k + 1, l + 1)]),
      SLOPE_WEIGHT * Math.abs(form.terms[k + 1]),
    );
    const score = isExplained ? shares[k] * bend : width;
    if (width > NARROWEST && lower < at && at < upper && score > most)
      [best, most] = [{ axis, at }, score];
  });
  return best;
}

/**
 * Whether every form that matters is linear, to within little more than the bounds at the centre alone.
 * The objective may also bend by a small share of the gap that is `open`.
 */
export function isResolved(
  box: TaylorBox,
  forms: Forms,
  open: number,
  formsOver: (point: TaylorBox) => Forms | undefined,
): boolean {
  const spare = open < Infinity ? open / 20 : 0;
  const highest = Math.max(...forms.objectives.map(({ lower }) => lower));
  const isLinear = ({ objectives, limits }: Forms): boolean => {
    const within = (form: Taylor, own: Taylor, more: number): boolean =>
      form.remainder < Infinity &&
      form.remainder + box.curvature(form) <=
        1.25 * own.remainder + more + 16 * Number.EPSILON * total(form.terms);
    return (
      forms.objectives.every(
        (form, k) => form.upper < highest || within(form, objectives[k], spare),
      ) && forms.limits.every((form, k) => form.upper <= 0 || within(form, limits[k], 0))
    );
  };
  if (!isLinear(forms)) return false;
  const centre = formsOver(new TaylorBox(box.centre.map((x) => ({ lower: x, upper: x }))));
  return centre !== undefined && isLinear(centre);
}
