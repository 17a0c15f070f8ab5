import { existsSync } from 'node:fs';
import { InputError } from '@ritz/errors';
import { methodsOf, openFile } from '@ritz/library/parts';
import { answerSweep, exportFmu, openModel } from '@ritz/operations';
import {
  FmuRequest,
  OptimizeRequest,
  QueryOptions,
  SweepQuery,
  VerificationRequest,
  withoutSource,
} from '@ritz/model';
import { checkShape } from '@ritz/schema';
import { queryOptions } from '../arguments.ts';
import { readInput } from '../files.ts';
import type { QueriedModel } from './queried-model.ts';

export async function modelInFile(path: string): Promise<QueriedModel> {
  if (!existsSync(path)) {
    throw new InputError(
      `cannot read ${path}: there is no such file; give a model file, or --server URL for a served model`,
    );
  }
  const file = await openFile(path);
  const model = openModel(file);
  const methods = methodsOf(file, model);
  return {
    summary: async () => file.summary,
    ask: async (name, request, onProgress) =>
      (onProgress ? methodsOf(file, model, { onProgress }) : methods)[name](request) as never,
    async study({ request }, report) {
      const { enrich } = await import('@ritz/training');
      const { answer, modelFile } = await enrich(
        file,
        checkShape(OptimizeRequest, request, ''),
        report,
      );
      return { answer, file: async () => modelFile ?? readInput(path) };
    },
    async sweep(input, format) {
      if ('csv' in input) checkShape(QueryOptions, queryOptions(input), '');
      else checkShape(SweepQuery, input, '');
      return answerSweep(model, input, format).toString();
    },
    file: async (source) => (source ? readInput(path) : withoutSource(file).bytes),
    fmu: async (request) => exportFmu(model, checkShape(FmuRequest, request, '')),
    async verify(request, report) {
      const { verifyModel } = await import('@ritz/training');
      return verifyModel(file, checkShape(VerificationRequest, request, ''), report);
    },
  };
}
