import { STUDY_REQUEST, uploadsOf, type Task } from '@ritz/catalog';
import { Split, StepDone } from '@ritz/jobs';
import type { Progress } from '@ritz/model';
import type { OperationName } from '@ritz/operations';
import type { Products, Studied, StudyOrder } from './messages.ts';
import { modelFileOf, patiently, stepsOf, type Run, type WorkerContext } from './run.ts';

/** Among the results of a study's steps, the number of its parts. The others' keys are their indices. */
const COUNT = 'count';
/** A search answers with what it has by this share of the job's time limit. */
const SEARCH_SHARE = 0.9;

/** One run's part in a study. One that comes in several parts has a step for each. */
export class StudyJob {
  constructor(
    private readonly context: WorkerContext,
    private readonly run: Run,
    private readonly task: Extract<Task, { kind: 'study' }>,
  ) {}

  /** Gives the answer, or the steps that must come first. */
  async advance(): Promise<Studied | Split> {
    const { run, context } = this;
    const { jobSeconds, jobThreads: threads } = context.policy;
    const count =
      (run.job.results[COUNT] as number | undefined) ??
      (await this.ask({ kind: 'study', seconds: SEARCH_SHARE * jobSeconds, threads }));
    if (typeof count !== 'number') return count;
    const keys = Array.from({ length: count }, (_, index) => String(index));
    const open = keys.filter((key) => !Object.hasOwn(run.job.results, key));
    run.report(progressOf(count - open.length, count));
    if (open.length > 0) return new Split(open, { [COUNT]: count });
    return this.ask({ kind: 'joinParts', parts: await stepsOf(context, run, keys) });
  }

  async step(key: string): Promise<StepDone<Progress>> {
    const { run, context } = this;
    const part = await this.ask({ kind: 'part', index: Number(key) });
    await patiently(run, () => context.uploads.putStep(run.job.id, key, part));
    return new StepDone(true, (results) =>
      progressOf(Object.keys(results).length - 1, results[COUNT] as number),
    );
  }

  private ask<Given extends StudyOrder>(order: Given): Promise<Products[Given['kind']]> {
    const { run, context, task } = this;
    return context.thread.run<Given>({ ...run, id: run.job.id }, async (isNew) => {
      if (!isNew) return order;
      const modelFile = await modelFileOf(context, run, task.model);
      const files = await patiently(run, () =>
        context.uploads.get(uploadsOf(run.job), [STUDY_REQUEST]),
      );
      const request: unknown = JSON.parse(new TextDecoder().decode(files.get(STUDY_REQUEST)));
      const study = { query: task.query as OperationName, request, enrich: task.enrich };
      return { ...order, subject: { modelFile, study } };
    });
  }
}

function progressOf(done: number, count: number): Progress {
  return { phase: 'studying', fraction: done / (count + 1) };
}
