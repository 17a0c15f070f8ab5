import type { SweepInput } from '@ritz/api/sweep';
import { InputError } from '@ritz/errors';
import { SweepQuery } from '@ritz/model';
import { checkShape } from '@ritz/schema';
import { decodeText, withoutJsonComments } from '@ritz/text';
import { readInput } from './files.ts';

/** A file that opens with a bracket is JSON: the route's request, or just its list of points. */
export async function readSweepFile(path: string): Promise<SweepInput> {
  const bytes = await readInput(path);
  const label = path === '-' ? 'standard input' : path;
  const text = withoutJsonComments(decodeText(bytes, label));
  if (!/^\s*[[{]/.test(text)) return { csv: bytes, label };
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${label}: not valid JSON: ${(error as Error).message}`);
  }
  return checkShape(SweepQuery, Array.isArray(data) ? { points: data } : data, label);
}
