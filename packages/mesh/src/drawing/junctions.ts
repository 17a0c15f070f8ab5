import { distance, orientation } from '../plane.ts';
import { coincide, place, pointBetween, type Moving } from './motion.ts';
import type { Traced } from './trace.ts';

/**
 * Where straight edges of two regions cross, as they may in different layers of a solid. A crossing
 * that does not move affinely is left out, and the check of the layout refuses it.
 */
export function junctions(regions: readonly (readonly Traced[])[][], tolerance: number): Moving[] {
  const straight = regions.map((loops) => loops.flat().filter(({ curve }) => !curve));
  return straight.flatMap((own, k) =>
    straight
      .slice(0, k)
      .flat()
      .flatMap((a) => own.flatMap((b) => junction(a, b, tolerance) ?? [])),
  );
}

function junction(a: Traced, b: Traced, tolerance: number): Moving | undefined {
  const [s, t] = [shareAlong(a, b, tolerance), shareAlong(b, a, tolerance)];
  if (s === undefined || t === undefined) return undefined;
  const [onA, onB] = [pointBetween(a.from, a.to, s), pointBetween(b.from, b.to, t)];
  // Of two edges along the axes, each gives the crossing one coordinate, however they slide.
  for (const [upright, level] of [
    [a, b],
    [b, a],
  ]) {
    const at = upright.from.at.map((x, k) => (k % 2 === 0 ? x : level.from.at[k]));
    const isAligned = at.every(
      (x, k) => Math.abs(x - (k % 2 === 0 ? upright : level).to.at[k]) <= tolerance,
    );
    if (isAligned) return { at, forms: [upright.from.forms[0], level.from.forms[1]] };
  }
  return coincide(onA, onB, tolerance) ? onA : undefined;
}

/** How far along one edge the other's line passes, if it passes between its ends. */
function shareAlong(edge: Traced, other: Traced, tolerance: number): number | undefined {
  const ends = [place(other.from), place(other.to)] as const;
  const [p, q] = [edge.from, edge.to].map(
    (end) => orientation(...ends, place(end)) / distance(...ends),
  );
  return p * q < 0 && Math.min(Math.abs(p), Math.abs(q)) > tolerance ? p / (p - q) : undefined;
}
