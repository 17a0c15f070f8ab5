import { formatPath, inField, InputError, type FieldPath } from '@ritz/errors';
import { add, ZERO } from '@ritz/expression';
import type { BuiltSystem, MatrixTerm, VectorTerm } from './affine-system.ts';
import { fileOf, formulasOf, outputsOf } from './document/affine-parts.ts';
import { readFrequencies } from './document/read-frequencies.ts';
import { extremeEntry } from './document/read-extremes.ts';
import { readTime } from './document/read-time.ts';
import type { MatrixEntry, ProblemDocument, VectorEntry } from './document/schema.ts';
import type { ShapeContext } from './geometry/build-shape.ts';
import { heldRowWarnings } from './held-rows.ts';
import { readPressure } from './system-blocks.ts';
import { extremumOfUnknowns } from './system-extremes.ts';
import { SystemFiles } from './system-files.ts';

/** Reads the files of a document's `system`. A file used twice gives the same object: do not change it. */
export function buildMatrices(
  document: ProblemDocument,
  system: NonNullable<ProblemDocument['system']>,
  { formula, files: contents }: ShapeContext,
): BuiltSystem {
  // These faults are found at once, so they come before the files.
  for (const [text, path] of formulasOf(document)) formula(text, path);

  const files = inField(
    ['system', 'operator', 0],
    () => new SystemFiles(contents, system.operator[0].matrix),
  );
  const term = (entry: MatrixEntry | VectorEntry, path: FieldPath): Omit<MatrixTerm, 'matrix'> => ({
    label: `${formatPath(path)} (${fileOf(entry)})`,
    coefficient: formula(entry.coefficient, path),
  });
  const matrixTerms = (entries: readonly MatrixEntry[] = [], ...list: FieldPath): MatrixTerm[] =>
    entries.map((entry, i) => ({
      ...term(entry, [...list, i]),
      matrix: inField([...list, i], () => files.matrix(entry.matrix)),
    }));
  const vectorTerms = (entries: readonly VectorEntry[] = [], ...list: FieldPath): VectorTerm[] =>
    entries.map((entry, i) => ({
      ...term(entry, [...list, i]),
      vector: inField([...list, i], () => readVector(entry, files)),
    }));

  const { innerProduct } = system;
  const { time } = document;
  const frequencies = readFrequencies(document);
  const mass = (): MatrixTerm[] => matrixTerms(system.mass, 'system', 'mass');
  const level = readTime(document, formula)?.expression;
  const initial = (): VectorTerm[] =>
    level
      ? [
          {
            label: 'time.initial',
            coefficient: level,
            vector: new Float64Array(files.unknowns).fill(1),
          },
        ]
      : vectorTerms(time?.initial as VectorEntry[], 'time', 'initial');
  const built = {
    unknowns: files.unknowns,
    operator: matrixTerms(system.operator, 'system', 'operator'),
    load: vectorTerms(system.load, 'system', 'load'),
    innerProduct:
      innerProduct === undefined
        ? undefined
        : inField(['system', 'innerProduct'], () => files.matrix(innerProduct)),
    time: time && {
      step: time.step,
      mass: mass(),
      initial: initial(),
    },
    vibration: frequencies.length > 0 ? { mass: mass(), frequencies } : undefined,
    pressure: system.blocks && readPressure(system.blocks, files),
    outputs: Object.keys(document.outputs ?? {}).map((name) => {
      const parts = outputsOf(document, name);
      const top = extremeEntry(document, name);
      return {
        name,
        extremum: top && extremumOfUnknowns(top, files),
        quadratic: parts.flatMap(([part, path]) =>
          matrixTerms(part.quadratic, ...path, 'quadratic'),
        ),
        linear: parts.flatMap(([part, path]) => vectorTerms(part.linear, ...path, 'linear')),
        constant: parts.map(([part, path]) => formula(part.constant ?? 0, path)).reduce(add, ZERO),
      };
    }),
  };
  const ofFreeFem = (terms: readonly MatrixTerm[] = []): MatrixTerm[] =>
    terms.filter(({ matrix }) => files.fromFreeFem.has(matrix));
  const held = heldRowWarnings(
    ofFreeFem(built.operator),
    built.load,
    ofFreeFem((built.time ?? built.vibration)?.mass),
  );
  return { ...built, warnings: [...files.warnings, ...held] };
}

function readVector(entry: VectorEntry, files: SystemFiles): Float64Array {
  const { vector, column, direction, nodes } = entry;
  if (direction === undefined) {
    if (nodes) throw new InputError('"nodes" needs a "direction" too');
    return files.vector(vector, column);
  }
  if (column) throw new InputError('give either "column" or "direction", not both');
  return files.picked(vector, direction, nodes);
}
