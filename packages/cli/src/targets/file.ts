import { existsSync } from 'node:fs';
import { InputError } from '@ritz/errors';
import { modelOf, openModel } from '@ritz/library/parts';
import { QueryOptions, SweepQuery, VerificationRequest } from '@ritz/model';
import { checkShape } from '@ritz/schema';
import { queryOptions } from '../arguments.ts';
import { METHODS, type Target } from './target.ts';

export async function openFileTarget(path: string): Promise<Target> {
  if (!existsSync(path)) {
    throw new InputError(
      `cannot read ${path}: there is no such file; give a model file, or --server URL for a served model`,
    );
  }
  const { file, answers } = await openModel(path);
  const model = modelOf({ file, answers });
  return {
    summary: async () => file.summary,
    ask: async (route, request) => model[METHODS[route]](request as never) as never,
    async sweep(input, format) {
      if ('csv' in input) checkShape(QueryOptions, queryOptions(input), '');
      else checkShape(SweepQuery, input, '');
      const { answerSweep } = await import('@ritz/api/sweep');
      return answerSweep({ summary: file.summary, answers }, input, format).toString();
    },
    async verify(request, report) {
      const { verifyModel } = await import('@ritz/worker/work');
      return verifyModel(file, checkShape(VerificationRequest, request, ''), report);
    },
  };
}
