// Outputs that are the largest or the least value of something.
import type { FieldPath } from '@ritz/errors';
import type { Datum } from '@ritz/fem';
import type { GroupNames } from '@ritz/mesh';
import { entryOf, symbolsOf, type Physics } from '../physics/table.ts';
import { outputsOf } from './affine-parts.ts';
import { fail, type FormulaReader } from './formulas.ts';
import { DataReader, readNames } from './read-data.ts';
import type { OutputEntry, ProblemDocument } from './schema.ts';

export interface ExtremeEntry {
  readonly entry: OutputEntry;
  readonly path: FieldPath;
  readonly key: 'max' | 'min';
  readonly sign: 1 | -1;
}

export interface ExtremeRequest extends Omit<ExtremeEntry, 'entry'> {
  /** The quantity's components, on a shape of some dimension. */
  readonly of: (dimension: number) => readonly Datum[];
  readonly isLength: boolean;
  /** The physics' name for that length, if it was given by one. */
  readonly named?: string;
  readonly over?: GroupNames;
}

/** An output's one entry, if it is a maximum or a minimum. */
export function extremeEntry(document: ProblemDocument, name: string): ExtremeEntry | undefined {
  const parts = outputsOf(document, name);
  const [entry, path] = parts.find(([own]) => 'max' in own || 'min' in own) ?? [];
  if (!entry || !path) {
    const stray = parts.find(([own]) => own.unknowns);
    return stray && fail([...stray[1], 'unknowns'], 'needs "max" or "min" beside it');
  }
  const key = 'max' in entry ? 'max' : 'min';
  const remedy = 'make that an output of its own, and combine the two in an "expression"';
  if (parts.length > 1) fail(path, `"${key}" does not go with other parts; ${remedy}`);
  const [where, other] = document.system ? ['unknowns', 'over'] : ['over', 'unknowns'];
  const stray = Object.keys(entry).find(
    (own) => ![key, where, 'unit', 'description'].includes(own),
  );
  if (stray === other)
    fail(
      [...path, stray],
      `with "${document.system ? 'system' : 'physics'}", write "${where}" in its place`,
    );
  if (stray) fail([...path, stray], `does not go with "${key}"; ${remedy}`);
  if (document.system && entry[key] !== 'u')
    fail([...path, key], `with "system" it can only be u, the solution; write "${key}: u"`);
  return { entry, path, key, sign: key === 'max' ? 1 : -1 };
}

export function readExtreme(
  { entry, ...rest }: ExtremeEntry,
  physics: Physics,
  formula: FormulaReader,
): ExtremeRequest {
  const { path, key } = rest;
  const given = entry[key]!;
  const read = new DataReader(formula, path, symbolsOf(physics));
  const over = readNames(entry.over, [...path, 'over']);
  const named = typeof given === 'string' ? entryOf(physics).lengths?.get(given.trim()) : undefined;
  if (named) {
    const of = (dimension: number): Datum[] => named(dimension).map((own) => read.datum(own, key));
    return { ...rest, over, isLength: true, of, named: String(given).trim() };
  }
  const isLength = Array.isArray(given);
  const components = isLength ? read.vector(given, key).entries : [read.datum(given, key)];
  return { ...rest, over, isLength, of: () => components };
}
