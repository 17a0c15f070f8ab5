import { SweepQuery } from '@ritz/model';
import type { SweepInput } from '@ritz/operations';
import { checkShape } from '@ritz/schema';
import { readDataFile } from './json-file.ts';

/** A table, or JSON: the route's request, or just its list of points. */
export async function readSweepFile(path: string): Promise<SweepInput> {
  const { bytes, label, json } = await readDataFile(path);
  if (json === undefined) return { csv: bytes, label };
  return checkShape(SweepQuery, Array.isArray(json) ? { points: json } : json, label);
}
