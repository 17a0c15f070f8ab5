import { closest } from 'fastest-levenshtein';

const MOST_LISTED = 12;
const LONGEST_QUOTED = 80;

/** Says that `name` is no valid `kind` (parameter, output, key), and gives the nearest valid one. */
export function unknownName(kind: string, name: string, valid: readonly string[]): string {
  const shown = name.slice(0, LONGEST_QUOTED);
  const fault = `unknown ${kind} ${JSON.stringify(shown)}`;
  if (valid.length === 0) return `${fault}; none is defined`;
  const folded = valid.map((candidate) => candidate.toLowerCase());
  const nearest = valid[folded.indexOf(closest(shown.toLowerCase(), folded))];
  const others =
    valid.length > 1 && valid.length <= MOST_LISTED ? ` (valid: ${valid.join(', ')})` : '';
  return `${fault}; did you mean "${nearest}"?${others}`;
}
