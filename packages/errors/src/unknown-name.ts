import { distance } from 'fastest-levenshtein';
import { adviceFor } from './other-words.ts';

const MOST_LISTED = 16;
const LONGEST_QUOTED = 80;

/** Says that `name` is no valid `kind` (parameter, output, key), and which names are. */
export function unknownName(kind: string, name: string, valid: readonly string[]): string {
  const shown = name.slice(0, LONGEST_QUOTED);
  const fault = `unknown ${kind} ${JSON.stringify(shown)}`;
  if (valid.length === 0) return `${fault}; none is defined`;
  const nearest = nearestName(shown, valid);
  const more = valid.length > MOST_LISTED ? ` and ${valid.length - MOST_LISTED} more` : '';
  const list = ` (valid: ${valid.slice(0, MOST_LISTED).join(', ')}${more})`;
  const advice = adviceFor(kind, shown, valid);
  if (advice !== undefined) return `${fault}; ${advice}${list}`;
  if (nearest === undefined) return fault + list;
  return `${fault}; did you mean "${nearest}"?${valid.length > 1 && !more ? list : ''}`;
}

/**
 * The one valid name that `name` is a slip of the keyboard for. A different word gets none, however
 * alike it looks, since a user who follows a wrong suggestion solves another problem.
 */
export function nearestName(name: string, valid: readonly string[]): string | undefined {
  const typed = name.slice(0, LONGEST_QUOTED).toLowerCase();
  const slips = valid.map((candidate) => countSlips(typed, candidate.toLowerCase()));
  const fewest = slips.reduce((a, b) => Math.min(a, b), Infinity);
  const index = slips.indexOf(fewest);
  return fewest < Infinity && index === slips.lastIndexOf(fewest) ? valid[index] : undefined;
}

/** Infinite for different words. A name that is cut short, or goes on, counts as three slips. */
function countSlips(a: string, b: string): number {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  const edits = distance(a, b);
  const slips = edits === 2 && isSwap(a, b) ? 1 : edits;
  if (slips <= (long.length < 2 ? 0 : long.length < 9 ? 1 : 2)) return slips;
  return short.length >= 3 && long.startsWith(short) ? 3 : Infinity;
}

/** Whether two neighbouring letters have changed places. */
function isSwap(a: string, b: string): boolean {
  const k = a.split('').findIndex((letter, i) => letter !== b[i]);
  return a.slice(0, k) + a[k + 1] + a[k] + a.slice(k + 2) === b;
}
