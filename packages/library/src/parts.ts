// What `loadModel` is made of. The command line, which also verifies, uses them apart.
import { resolve } from 'node:path';
import { fileError } from '@ritz/errors';
import type { FieldQuery, FieldSection, ModelFile } from '@ritz/model';
import { openModelFile } from '@ritz/online';
import {
  allOperations,
  type OpenModel,
  type OperationName,
  type RunContext,
} from '@ritz/operations';
import { shapeChecker } from '@ritz/schema';
import { readRange } from '@ritz/storage';

export type Methods = Record<OperationName, (request: unknown) => unknown>;

const checkers = new Map(
  allOperations().map(([name, { request }]) => [name, shapeChecker(request, '')]),
);

export function openFile(source: string | URL | Uint8Array): Promise<ModelFile> {
  if (source instanceof Uint8Array) return openModelFile(source, 'the model file');
  // Parts of the file are read later, perhaps from another working folder.
  const path = typeof source === 'string' ? resolve(source) : source;
  const label = String(source);
  const refuse = (error: unknown): never => {
    throw fileError('read', label, error);
  };
  return openModelFile((start, end) => readRange(path, { start, end }).catch(refuse), label);
}

/** A method for each operation. One that needs the field reads it first, and so gives a promise. */
export function methodsOf(
  file: ModelFile,
  { answers }: OpenModel,
  context: RunContext = {},
): Methods {
  const fields: FieldSection[] = [];
  const methods = allOperations().map(([name, { run, needsField }]) => {
    const check = checkers.get(name)!;
    const withField = async (request: unknown): Promise<unknown> => {
      // A copy, as the caller may use its own again while the basis is being read.
      const query = structuredClone(check(request));
      const cell = answers.cellOf(query as FieldQuery);
      return run(answers, query, { field: (fields[cell] ??= await file.readField(cell)) });
    };
    return [
      name,
      needsField ? withField : (request: unknown) => run(answers, check(request), context),
    ];
  });
  return Object.fromEntries(methods) as Methods;
}
