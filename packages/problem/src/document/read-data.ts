// What the readers of physics and outputs share.
import type { FieldPath } from '@ritz/errors';
import type { Datum, Listed } from '@ritz/fem';
import type { GroupNames } from '@ritz/mesh';
import type { PartNames } from './fields.ts';
import { fail, type FormulaReader } from './formulas.ts';

type Text = number | string;

/** Reads the data under one path. */
export class DataReader {
  constructor(
    private readonly formula: FormulaReader,
    private readonly path: FieldPath,
    private readonly symbols: readonly string[],
  ) {}

  datum(text: Text, ...keys: FieldPath): Datum {
    const path = [...this.path, ...keys];
    return { expression: this.formula(text, path, this.symbols), path };
  }

  optional(text: Text | undefined, key: string): Datum | undefined {
    return text === undefined ? undefined : this.datum(text, key);
  }

  vector(texts: readonly Text[], key: string): Listed<Datum> {
    return { entries: texts.map((text, i) => this.datum(text, key, i)), path: [...this.path, key] };
  }
}

/** The entries of `physics.regions` or `physics.boundaries`. */
export function readByName<T, U>(
  key: 'regions' | 'boundaries',
  entries: Readonly<Record<string, T>> | undefined,
  read: (entry: T, path: FieldPath, formula: FormulaReader) => U,
  formula: FormulaReader,
): Map<string, U> {
  return new Map(
    Object.entries(entries ?? {}).map(([name, entry]) => [
      name,
      read(entry, ['physics', key, name], formula),
    ]),
  );
}

/** One or more regions or boundaries, of which some may be given by number. */
export function readNames(given: PartNames | undefined, path: FieldPath): GroupNames | undefined {
  if (given === undefined) return undefined;
  const listed = (names: Text | Text[]): string[] => [names].flat().map(String);
  if (typeof given !== 'object' || Array.isArray(given)) return { names: listed(given) };
  const { region, boundary } = given;
  if ((region === undefined) === (boundary === undefined)) {
    fail(path, 'needs either "region" or "boundary", and not both');
  }
  return {
    names: listed(region ?? boundary!),
    kind: region === undefined ? 'boundaries' : 'regions',
  };
}
