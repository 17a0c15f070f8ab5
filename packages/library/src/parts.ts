// What `loadModel` is made of. The command line, which also verifies, uses them apart.
import { resolve } from 'node:path';
import { fileError } from '@ritz/errors';
import {
  Answers,
  FieldQuery,
  GradientQuery,
  openModelFile,
  OptimizeRequest,
  Query,
  SweepQuery,
  type FieldData,
  type ModelFile,
} from '@ritz/model';
import { checkShape, shapeChecker } from '@ritz/schema';
import { readRange } from '@ritz/storage';
import type { Model } from './model.ts';

export interface OpenModel {
  readonly file: ModelFile;
  readonly answers: Answers;
}

const checkQuery = shapeChecker(Query, '');
const checkGradientQuery = shapeChecker(GradientQuery, '');
const checkSweep = shapeChecker(SweepQuery, '');

export async function openModel(source: string | URL | Uint8Array): Promise<OpenModel> {
  const file = await (source instanceof Uint8Array
    ? openModelFile(source, 'the model file')
    : openPath(source));
  return { file, answers: new Answers(file.id, file.model) };
}

export function modelOf({ file, answers }: OpenModel): Model {
  let field: FieldData | undefined;
  return {
    // A copy, as the evaluator checks points against the ranges that it shares.
    summary: structuredClone(file.summary),
    solve: (query) => answers.solve(checkQuery(query)),
    gradient: (query) => answers.gradient(checkGradientQuery(query)),
    errorBound: (query) => answers.errorBound(checkQuery(query)),
    sweep: (query) => ({
      model: file.id,
      results: [...answers.sweep(checkSweep(query))],
    }),
    optimize: (request) => answers.optimize(checkShape(OptimizeRequest, request, '')),
    async field(query) {
      // A copy, as the caller may use its own again while the basis is being read.
      const checked = structuredClone(checkShape(FieldQuery, query, ''));
      return answers.field(checked, (field ??= await file.readField()));
    },
  };
}

function openPath(given: string | URL): Promise<ModelFile> {
  // Parts of the file are read later, perhaps from another working folder.
  const path = typeof given === 'string' ? resolve(given) : given;
  const label = String(given);
  const refuse = (error: unknown): never => {
    throw fileError('read', label, error);
  };
  return openModelFile((start, end) => readRange(path, { start, end }).catch(refuse), label);
}
