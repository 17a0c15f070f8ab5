import { stat } from 'node:fs/promises';
import { InputError } from '@ritz/errors';
import { readExample, readProblem, type ProblemSource } from '@ritz/problem/document';
import { installation } from './installation.ts';

/** A bare word is an example's name, unless a file has it. */
export async function findProblem(problem: string): Promise<ProblemSource> {
  const found = await stat(problem).catch(() => undefined);
  if (found?.isFile() || /[./\\]/.test(problem)) return readProblem(problem);
  try {
    return await readExample(installation.examplesFolder, problem);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (found) return readProblem(problem);
    throw new InputError(`there is no file of that name, and it is an ${error.message}`);
  }
}
