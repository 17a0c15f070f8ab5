// A document's terms, outputs and files, each with its place.
import type { FieldPath } from '@ritz/errors';
import type { MatrixEntry, OutputEntry, ProblemDocument, VectorEntry } from './schema.ts';

type Placed<T> = readonly [value: T, path: FieldPath];

/** Every expression of the parameters. */
export function formulasOf(document: ProblemDocument): Placed<number | string>[] {
  return [
    ...termsOf(document).map(([term, path]): Placed<number | string> => [
      term.coefficient,
      [...path, 'coefficient'],
    ]),
    ...outputsOf(document).map(([{ constant = 0 }, path]): Placed<number | string> => [
      constant,
      [...path, 'constant'],
    ]),
  ];
}

/** Every part of every output, or of the one named. */
export function outputsOf({ outputs = {} }: ProblemDocument, only?: string): Placed<OutputEntry>[] {
  return (only === undefined ? Object.keys(outputs) : [only]).flatMap((name) => {
    const given = outputs[name];
    if (!Array.isArray(given)) return [[given, ['outputs', name]] as const];
    return given.map((part, i): Placed<OutputEntry> => [part, ['outputs', name, i]]);
  });
}

/** The names of the document's files as they are written, once each. */
export function referencedFiles(document: ProblemDocument): string[] {
  const names = termsOf(document).map(([term]) => fileOf(term));
  const blocks = [
    ...Object.values(document.system?.blocks ?? {}),
    ...outputsOf(document).flatMap(([{ unknowns }]) => unknowns ?? []),
  ];
  const masks = blocks.map((block) => ('mask' in block ? block.mask : undefined));
  const others = [document.system?.innerProduct, ...masks, document.mesh?.file];
  return [...new Set([...names, ...others.filter((name) => name !== undefined)])];
}

export function fileOf(term: MatrixEntry | VectorEntry): string {
  return 'matrix' in term ? term.matrix : term.vector;
}

function termsOf(document: ProblemDocument): Placed<MatrixEntry | VectorEntry>[] {
  const { system, time } = document;
  if (system === undefined) return [];
  const lists: Placed<readonly (MatrixEntry | VectorEntry)[]>[] = [
    [system.operator, ['system', 'operator']],
    [system.load ?? [], ['system', 'load']],
    [system.mass ?? [], ['system', 'mass']],
    [Array.isArray(time?.initial) ? time.initial : [], ['time', 'initial']],
  ];
  for (const [{ quadratic = [], linear = [] }, path] of outputsOf(document)) {
    lists.push([quadratic, [...path, 'quadratic']], [linear, [...path, 'linear']]);
  }
  return lists.flatMap(([terms, path]) => terms.map((term, i) => [term, [...path, i]] as const));
}
