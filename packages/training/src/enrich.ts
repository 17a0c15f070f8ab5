// An optimization that makes the model exact along its path.
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@ritz/errors';
import { toUnit, type Parameter } from '@ritz/expression';
import type { ModelFile, OptimizeAnswer, OptimizeRequest, Point, Progress } from '@ritz/model';
import { openModelFile } from '@ritz/online';
import { answersOf } from '@ritz/operations/open-model';
import { storedProblem, withTraining } from '@ritz/problem/document';
import { trainModel } from './model-files.ts';

const MOST_ROUNDS = 6;
/** An optimum that has moved by less than this share of each range is where the model is exact. */
const SETTLED = 1e-6;

export interface Enriched {
  /** By the new model, if there is one. */
  readonly answer: OptimizeAnswer;
  readonly modelFile?: Uint8Array;
}

/**
 * Optimizes, and while the optimum has no certificate, trains the model again to be exact there too.
 * The new model's document lists those points, so training it again gives the same model.
 */
export async function enrich(
  first: ModelFile,
  request: OptimizeRequest,
  report: (progress: Progress) => void,
  { threads, seconds }: { readonly threads?: number; readonly seconds?: number } = {},
): Promise<Enriched> {
  if (request.run)
    throw new InputError('enrich: it makes steady states exact, so it does not go with "run"');
  const source = await storedProblem(first);
  let { document } = source;
  const optimize = ({ id, model }: ModelFile, fraction: number): OptimizeAnswer => {
    report({ phase: 'studying', fraction });
    return answersOf(id, model).optimize(request, {
      seconds: seconds && seconds / (2 * MOST_ROUNDS),
    });
  };
  let result: Enriched = { answer: optimize(first, 0) };
  for (let round = 0; round < MOST_ROUNDS && !isProved(result.answer); round++) {
    const { parameters } = result.answer;
    const known = document.training?.exactAt ?? [];
    const isExact = known.some(
      (own) =>
        isNear(first.model.parameters, own.parameters, parameters) &&
        isDeepStrictEqual({ ...own.targets }, { ...request.targets }),
    );
    if (isExact) break;
    const query = { parameters, ...(request.targets && { targets: request.targets }) };
    document = withTraining(document, { exactAt: [...known, query] });
    // Each round takes half of what is left of the progress bar.
    const share = (own: number): number => 1 - (1 - own / 2) / 2 ** round;
    const follow = (own: Progress): void => report({ ...own, fraction: share(own.fraction) });
    const modelFile = trainModel({ ...source, document }, follow, { threads });
    const answer = optimize(await openModelFile(modelFile, document.name), share(1));
    result = { answer, modelFile };
  }
  return result;
}

/** A global optimum has to meet its gap, and any other needs a certificate. */
function isProved({ gapMet, certificate }: OptimizeAnswer): boolean {
  return gapMet ?? certificate !== null;
}

function isNear(parameters: readonly Parameter[], a: Point, b: Point): boolean {
  return parameters.every(
    (side) => Math.abs(toUnit(side, a[side.name]) - toUnit(side, b[side.name])) <= SETTLED,
  );
}
