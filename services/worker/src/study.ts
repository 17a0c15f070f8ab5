import type { ModelFile, OptimizeRequest, Progress } from '@ritz/model';
import { answersOf, OPERATIONS, toJson, type Operation, type Study } from '@ritz/operations';
import { enrich } from '@ritz/training';
import type { Products, Studied, StudyOrder } from './messages.ts';

/** Progress is told when it has grown by this much. */
const PROGRESS_STEP = 0.01;

/** Gives what does a study's orders, in the job's thread. */
export function studyOf(
  file: ModelFile,
  study: Study,
  report: (progress: Progress) => void,
): (order: StudyOrder) => Promise<Products[StudyOrder['kind']]> {
  const { request } = study;
  const { run, parts } = OPERATIONS[study.query] as Operation;
  const written = (answer: unknown): Studied => ({ answer: Buffer.from(toJson(answer)) });
  let opened: ReturnType<typeof answersOf> | undefined;
  let told = -Infinity;
  const onProgress = (fraction: number): void => {
    if (fraction >= told + PROGRESS_STEP)
      report({ phase: 'studying', fraction: (told = fraction) });
  };
  return async (order) => {
    if (order.kind === 'study' && study.enrich) {
      const { answer, modelFile } = await enrich(file, request as OptimizeRequest, report, order);
      return { ...written(answer), modelFile };
    }
    const answers = (opened ??= answersOf(file.id, file.model));
    if (order.kind === 'part') {
      const { buffer, byteOffset, byteLength } = parts!.run(answers, request, order.index);
      return new Uint8Array(buffer, byteOffset, byteLength);
    }
    if (order.kind === 'joinParts') {
      // The copy is aligned.
      const results = order.parts.map((bytes) => new Float64Array(new Uint8Array(bytes).buffer));
      return written(parts!.join(answers, request, results, {}));
    }
    const count = parts?.count(answers.surrogate, request) ?? 1;
    if (count > 1) return count;
    onProgress(0);
    return written(run(answers, request, { seconds: order.seconds, onProgress }));
  };
}
