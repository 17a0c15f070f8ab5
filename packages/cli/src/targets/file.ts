import { open } from 'node:fs/promises';
import { checkShape, fileError, InputError } from '@ritz/input';
import {
  Answers,
  FieldQuery,
  GradientQuery,
  openModelFile,
  OptimizeRequest,
  Query,
  QueryOptions,
  SweepQuery,
  VerificationRequest,
} from '@ritz/model';
import { queryOptions } from '../arguments.ts';
import type { Replies, Target } from './target.ts';

type Handlers = { [Route in keyof Replies]: (request: object) => Promise<Replies[Route]> };

export async function openFileTarget(path: string): Promise<Target> {
  const file = await openModelFile((start, end) => readRange(path, start, end), path);
  const answers = new Answers(file.id, file.model);
  const handlers: Handlers = {
    solve: async (query) => answers.solve(checkShape(Query, query, '')),
    gradient: async (query) => answers.gradient(checkShape(GradientQuery, query, '')),
    'error-bound': async (query) => answers.errorBound(checkShape(Query, query, '')),
    field: async (query) =>
      answers.field(checkShape(FieldQuery, query, ''), await file.readField()),
    optimize: async (request) => answers.optimize(checkShape(OptimizeRequest, request, '')),
  };
  return {
    summary: async () => file.summary,
    ask: (route, request) => handlers[route](request),
    async sweep(input, format) {
      if ('csv' in input) checkShape(QueryOptions, queryOptions(input), '');
      else checkShape(SweepQuery, input, '');
      const { answerSweep } = await import('@ritz/api/sweep');
      return answerSweep({ summary: file.summary, answers }, input, format);
    },
    async verify(request, report) {
      const { verifyModel } = await import('@ritz/worker/work');
      return verifyModel(file, checkShape(VerificationRequest, request, ''), report);
    },
  };
}

async function readRange(path: string, start: number, end: number): Promise<Uint8Array> {
  let handle;
  try {
    handle = await open(path);
    const { size } = await handle.stat();
    const bytes = new Uint8Array(Math.max(0, Math.min(end, size) - start));
    const { bytesRead } = await handle.read(bytes, 0, bytes.length, start);
    return bytes.subarray(0, bytesRead);
  } catch (error) {
    const { message } = fileError('read', path, error);
    throw new InputError(`${message}; give a model file, or --server URL for a served model`);
  } finally {
    await handle?.close();
  }
}
