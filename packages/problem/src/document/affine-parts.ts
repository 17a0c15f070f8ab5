// What the checks need to know of a document that gives its own matrices. Another way to state a
// problem adds its formulas and files here.
import type { FieldPath } from '@ritz/input';
import type { MatrixEntry, ProblemDocument, VectorEntry } from './schema.ts';

type Placed<T> = readonly [value: T, path: FieldPath];

/** Every expression of the parameters. */
export function formulasOf(document: ProblemDocument): Placed<number | string>[] {
  return [
    ...termsOf(document).map(([term, path]): Placed<number | string> => [
      term.coefficient,
      [...path, 'coefficient'],
    ]),
    ...Object.entries(document.outputs ?? {}).map(
      ([name, { constant = 0 }]): Placed<number | string> => [
        constant,
        ['outputs', name, 'constant'],
      ],
    ),
  ];
}

/** The names of the document's files as they are written, once each. */
export function referencedFiles(document: ProblemDocument): string[] {
  const names = termsOf(document).map(([term]) => fileOf(term));
  const { innerProduct } = document.system;
  return [...new Set(innerProduct === undefined ? names : [...names, innerProduct])];
}

export function fileOf(term: MatrixEntry | VectorEntry): string {
  return 'matrix' in term ? term.matrix : term.vector;
}

function termsOf({ system, outputs = {} }: ProblemDocument): Placed<MatrixEntry | VectorEntry>[] {
  const lists: Placed<readonly (MatrixEntry | VectorEntry)[]>[] = [
    [system.operator, ['system', 'operator']],
    [system.load, ['system', 'load']],
  ];
  for (const [name, { quadratic = [], linear = [] }] of Object.entries(outputs)) {
    lists.push([quadratic, ['outputs', name, 'quadratic']], [linear, ['outputs', name, 'linear']]);
  }
  return lists.flatMap(([terms, path]) => terms.map((term, i) => [term, [...path, i]] as const));
}
