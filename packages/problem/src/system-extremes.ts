import { inField } from '@ritz/errors';
import { ONE } from '@ritz/expression';
import { fromTriplets } from '@ritz/linalg';
import type { Extremum } from './affine-system.ts';
import { fail } from './document/formulas.ts';
import type { ExtremeEntry } from './document/read-extremes.ts';
import { membersOf } from './system-blocks.ts';
import type { SystemFiles } from './system-files.ts';

/** The largest or the least of a system's unknowns, or of some. */
export function extremumOfUnknowns(
  { entry, path, sign }: ExtremeEntry,
  files: SystemFiles,
): Extremum {
  const { unknowns: block } = entry;
  const members = block && inField([...path, 'unknowns'], () => membersOf(block, files));
  const nodes = new Int32Array(files.unknowns).map((_, i) => i).filter((i) => members?.[i] ?? true);
  if (nodes.length === 0) fail([...path, 'unknowns'], 'holds no unknown; its mask is all zeros');
  const [rows, ones] = [nodes.map((_, k) => k), new Float64Array(nodes.length).fill(1)];
  const readings = fromTriplets(nodes.length, files.unknowns, rows, nodes, ones);
  const terms = [{ component: 0, reading: 0, coefficient: ONE }];
  return { sign, isLength: false, groups: [{ terms, readings, nodes }] };
}
