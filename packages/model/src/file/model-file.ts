import { InputError, quote } from '@ritz/errors';
import { checkIdentifier, checkModelName } from '@ritz/schema';
import Type, { type Static, type TSchema } from 'typebox';
import Value from 'typebox/value';
import { outputNames, parseOutput } from '../expression-outputs.ts';
import type { ModelData, ModelKind } from '../kind.ts';
import { checkMeshErrors } from '../mesh-errors.ts';
import type { ModelSummary } from '../schemas/index.ts';
import type { FieldSection } from '../surrogate.ts';
import { Bytes } from './arrays.ts';
import { damaged, openContainer, orDamaged, writeContainer, type ReadRange } from './container.ts';

/** Well above what a document may declare; a Hessian has half its square of entries. */
const MOST_PARAMETERS = 256;

/** What a model was trained from. It travels with the model, so that any copy can be verified. */
export interface ModelSource {
  readonly document: unknown;
  readonly files: ReadonlyMap<string, Uint8Array>;
}

const SourceSection = Type.Object({
  /** JSON text. */
  document: Bytes,
  files: Type.Array(Type.Object({ name: Type.String(), bytes: Bytes })),
});

/** An open model file. Only its online part has been read. */
export interface ModelFile {
  readonly id: string;
  readonly summary: ModelSummary;
  readonly model: ModelData;
  /** Of the whole file. */
  readonly byteLength: number;
  /** Of a local model it reads what the cells share, and the part of one `cell` or else of all. */
  readField(cell?: number): Promise<FieldSection>;
  readSource(): Promise<ModelSource>;
}

export function encodeModelFile(parts: {
  model: ModelData;
  field: FieldSection;
  source: ModelSource;
  /** The version of Ritz that trained it. */
  producer: string;
}): { id: string; bytes: Uint8Array } {
  const source: Static<typeof SourceSection> = {
    document: new TextEncoder().encode(JSON.stringify(parts.source.document)),
    files: Array.from(parts.source.files, ([name, bytes]) => ({ name, bytes })),
  };
  const { kind, ...online } = parts.model;
  const { parts: cells = [], ...field } = parts.field;
  const ofCells = Object.fromEntries(cells.map((part, k) => [`field ${k}`, part]));
  return writeContainer({ kind, producer: parts.producer }, { online, field, source, ...ofCells });
}

/**
 * The file of a model that answers alike, and has nothing of its document, files, mesh or fields. Its
 * warnings could quote those. It has an id of its own, which is the same each time.
 */
export function withoutSource({ model, summary }: ModelFile): { id: string; bytes: Uint8Array } {
  const { producer, createdAt } = summary;
  const { length } = model.training.warnings;
  const note = `its training gave ${length === 1 ? 'a warning' : `${length} warnings`}, which this copy leaves out; ask its supplier`;
  const training =
    length === 0 || summary.withoutSource
      ? model.training
      : { ...model.training, warnings: [note] };
  const online = Object.entries({ ...model, training }).filter(
    ([key]) => !['kind', 'description'].includes(key),
  );
  return writeContainer(
    { kind: model.kind, producer, createdAt },
    { online: Object.fromEntries(online) },
  );
}

/** Throws if a model cannot do what needs more than its online part. */
export function needSource({ name, withoutSource }: ModelSummary): void {
  if (!withoutSource) return;
  throw new InputError(
    `the model ${name} was exported without its source, so it has no fields and cannot be verified ` +
      'or retrained; ask its supplier for the whole file',
  );
}

/** `label` names the file in errors, which are InputErrors unless the reading itself fails. */
export async function readModelFile(
  from: ReadRange | Uint8Array,
  label: string,
  kinds: ReadonlyMap<string, ModelKind>,
): Promise<ModelFile> {
  const read: ReadRange =
    typeof from === 'function' ? from : async (start, end) => from.subarray(start, end);
  const container = await openContainer(read, label);
  const { id, kind: kindName, producer, createdAt, byteLength } = container;
  const kind = kinds.get(kindName);
  if (kind === undefined) {
    throw new InputError(
      `${label} is a model of the kind ${quote(kindName)}, from Ritz ${producer}, which this ` +
        'release does not know; upgrade Ritz',
    );
  }
  const readSection = async <Data>(name: string, schema: TSchema, more = {}): Promise<Data> => {
    const data = { ...((await container.readSection(name)) as object), ...more };
    if (Value.Check(schema, data)) return data as Data;
    throw damaged(
      label,
      `its ${name} section is malformed at ${Value.Errors(schema, data)[0]?.instancePath || '/'}`,
    );
  };
  const model = await readSection<ModelData>('online', kind.schemas.data, { kind: kindName });
  const { name, parameters, unknowns, guarantee, training, description, outputDetails } = model;
  const { expressions, meshErrors } = model;
  const described = orDamaged(label, () => {
    const own = kind.describe(model);
    const outputs = outputNames(own.outputs, expressions);
    checkDescription({ name, parameters, outputs });
    const variables = [...parameters, ...outputs.map((name) => ({ name }))];
    for (const { expression, place } of expressions ?? [])
      parseOutput(expression, variables.slice(0, parameters.length + place));
    kind.check(model);
    if (meshErrors) checkMeshErrors(meshErrors, parameters, outputs);
    return { ...own, outputs };
  });
  const { outputs, extremes, targets, time, size, stability, cells = 1 } = described;
  const summary = {
    ...{ id, name, kind: described.kind ?? kindName, producer, createdAt, parameters, outputs },
    ...(description && { description }),
    ...(outputDetails && { outputDetails }),
    ...(expressions && {
      expressions: Object.fromEntries(expressions.map((own) => [own.name, own.expression])),
    }),
    ...(meshErrors && { withMeshError: meshErrors.outputs.map((own) => own.name) }),
    ...(container.sectionNames.length === 1 && { withoutSource: true }),
    ...(extremes && { extremes }),
    ...(targets && { targets }),
    ...(time && { time }),
    ...{ size, cells, unknowns, guarantee, stability, training },
  };
  // Fields that are in memory at once have one mesh between them, which goes with the last of them.
  let common: WeakRef<FieldSection> | undefined;
  const keeps = new WeakMap<FieldSection, FieldSection>();
  const readCells = async (only?: number): Promise<FieldSection> => {
    const shared =
      common?.deref() ?? (await readSection<FieldSection>('field', kind.schemas.field));
    common = new WeakRef(shared);
    const parts: object[] = [];
    for (let k = only ?? 0; k <= (only ?? cells - 1); k++)
      parts[k] = await readSection(`field ${k}`, kind.schemas.field);
    const field = { ...shared, parts };
    keeps.set(field, shared);
    return field;
  };
  return {
    id,
    model,
    byteLength,
    summary,
    readField: async (cell) => {
      needSource(summary);
      const field =
        cells > 1
          ? await readCells(cell)
          : await readSection<FieldSection>('field', kind.schemas.field);
      orDamaged(label, () => kind.checkField(field, model));
      return field;
    },
    readSource: async () => {
      needSource(summary);
      const { document, files } = await readSection<Static<typeof SourceSection>>(
        'source',
        SourceSection,
      );
      return {
        document: orDamaged(label, (): unknown => JSON.parse(new TextDecoder().decode(document))),
        files: new Map(files.map(({ name, bytes }) => [name, bytes])),
      };
    },
  };
}

/** Reads and checks the rest of a file that has `length` bytes. */
export async function checkWhole(
  file: ModelFile,
  length: number,
  label: string,
): Promise<ModelFile> {
  if (!file.summary.withoutSource) {
    for (let cell = 0; cell < file.summary.cells; cell++) await file.readField(cell);
    await file.readSource();
  }
  if (length > file.byteLength) throw damaged(label, 'other data follow its end');
  return file;
}

/** Names go into expressions, CSV headers and the keys of objects, so a file's are held to a document's rules. */
function checkDescription({
  name,
  parameters,
  outputs,
}: Pick<ModelSummary, 'name' | 'parameters' | 'outputs'>): void {
  checkModelName(name);
  const names = [...parameters.map((parameter) => parameter.name), ...outputs];
  names.forEach(checkIdentifier);
  if (new Set(names).size < names.length) throw new RangeError('two of its names are the same');
  const isBox = parameters.every(
    ({ min, max, scale }) => min <= max && (scale === 'linear' || min > 0),
  );
  if (!isBox || parameters.length === 0 || parameters.length > MOST_PARAMETERS) {
    throw new RangeError('the data of its parameters do not agree');
  }
}
