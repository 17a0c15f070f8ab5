import Type, { type Static, type TSchema } from 'typebox';
import Value from 'typebox/value';
import { byParameter } from '../answers/point.ts';
import { FieldData, modelSize, ReducedModel } from '../reduced-model.ts';
import type { ModelSummary } from '../schemas/index.ts';
import { Bytes } from './arrays.ts';
import { checkField, checkModel } from './consistency.ts';
import { damaged, openContainer, orDamaged, writeContainer, type ReadRange } from './container.ts';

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
  readonly model: ReducedModel;
  /** Of the whole file. */
  readonly byteLength: number;
  readField(): Promise<FieldData>;
  readSource(): Promise<ModelSource>;
}

export function encodeModelFile(parts: {
  model: ReducedModel;
  field: FieldData;
  source: ModelSource;
}): { id: string; bytes: Uint8Array } {
  const source: Static<typeof SourceSection> = {
    document: new TextEncoder().encode(JSON.stringify(parts.source.document)),
    files: Array.from(parts.source.files, ([name, bytes]) => ({ name, bytes })),
  };
  return writeContainer({ online: parts.model, field: parts.field, source });
}

/** `label` names the file in errors, which are InputErrors unless the reading itself fails. */
export async function openModelFile(
  from: ReadRange | Uint8Array,
  label: string,
): Promise<ModelFile> {
  const read: ReadRange =
    typeof from === 'function' ? from : async (start, end) => from.subarray(start, end);
  const container = await openContainer(read, label);
  const { id, createdAt, byteLength } = container;
  const readSection = async <Schema extends TSchema>(
    name: string,
    schema: Schema,
  ): Promise<Static<Schema>> => {
    const data = await container.readSection(name);
    if (Value.Check(schema, data)) return data;
    throw damaged(
      label,
      `its ${name} section is malformed at ${Value.Errors(schema, data)[0]?.instancePath || '/'}`,
    );
  };
  const model = await readSection('online', ReducedModel);
  orDamaged(label, () => checkModel(model));
  const { name, parameters, unknowns, guarantee, training } = model;
  const outputs = model.outputs.map((output) => output.name);
  const targets = model.outputs.flatMap(({ name, target }) =>
    target ? [[name, byParameter(parameters, (i) => target[i])] as const] : [],
  );
  const stability = { method: model.stability.method };
  return {
    id,
    model,
    byteLength,
    summary: {
      id,
      name,
      createdAt,
      parameters,
      outputs,
      ...(targets.length > 0 && { targets: Object.fromEntries(targets) }),
      size: modelSize(model),
      unknowns,
      guarantee,
      stability,
      training,
    },
    readField: async () => {
      const field = await readSection('field', FieldData);
      orDamaged(label, () => checkField(field, model));
      return field;
    },
    readSource: async () => {
      const { document, files } = await readSection('source', SourceSection);
      return {
        document: orDamaged(label, (): unknown => JSON.parse(new TextDecoder().decode(document))),
        files: new Map(files.map(({ name, bytes }) => [name, bytes])),
      };
    },
  };
}

/** Opens a file that is in memory, and checks every part of it. */
export async function checkModelFile(bytes: Uint8Array, label: string): Promise<ModelFile> {
  const file = await openModelFile(bytes, label);
  await file.readField();
  await file.readSource();
  if (bytes.length > file.byteLength) throw damaged(label, 'other data follow its end');
  return file;
}
