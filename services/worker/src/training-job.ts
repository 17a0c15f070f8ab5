import { uploadsOf } from '@ritz/catalog';
import { Split, StepDone, type StepResults } from '@ritz/jobs';
import type { Progress } from '@ritz/model';
import {
  parameterBox,
  referencedFiles,
  withIncludes,
  type ProblemDocument,
} from '@ritz/problem/document';
import { planCells, WHOLE, type FirstVerdict, type Plan } from '@ritz/training/plan';
import type { Products, TrainingOrder } from './messages.ts';
import { patiently, stepsOf, type Run, type WorkerContext } from './run.ts';

/**
 * One run's part in a training. The job itself tries the whole box. If that has to be cut, each
 * further box is a step, whose verdict goes to the queue and whose cell goes to the store.
 */
export class TrainingJob {
  constructor(
    private readonly context: WorkerContext,
    private readonly run: Run,
    private readonly document: ProblemDocument,
  ) {}

  /** Gives the model's file, or the steps that must come first. */
  async advance(): Promise<Uint8Array | Split> {
    const { run, context } = this;
    let { results } = run.job;
    if (!Object.hasOwn(results, WHOLE)) {
      const first = await this.begin();
      if (first instanceof Uint8Array) return first;
      results = { [WHOLE]: first };
    }
    const plan = this.plan(results);
    const open = plan.open.map(({ key }) => key);
    run.report({ ...plan.progress, ...(open.length === 0 && { phase: 'storing' }) });
    if (open.length > 0) return new Split(open, results);
    const keys = plan.cells.map(({ key }) => key);
    const cells = await stepsOf(context, run, keys);
    return this.ask({ kind: 'join', plan, cells });
  }

  async step(key: string): Promise<StepDone<Progress>> {
    const { run, context } = this;
    const order = this.plan(run.job.results).open.find((own) => own.key === key)!;
    const { verdict, cell } = await this.ask({ kind: 'cell', cell: order });
    if (cell) await patiently(run, () => context.uploads.putStep(run.job.id, key, cell));
    return new StepDone(verdict, (results) => this.plan(results).progress);
  }

  private plan(results: StepResults): Plan {
    const verdicts = new Map(Object.entries(results as Record<string, FirstVerdict>));
    return planCells(parameterBox(this.document), verdicts.get(WHOLE)!.maxCells, verdicts);
  }

  private async begin(): Promise<Products['train']> {
    const { uploads, metrics, policy } = this.context;
    const { job, log } = this.run;
    const saved = await patiently(this.run, () => uploads.getCheckpoint(job.id));
    if (saved) {
      log.info({ bytes: saved.length }, 'resuming from a checkpoint');
      metrics.checkpoints.inc({ action: 'loaded' });
    }
    let saving: Promise<unknown> | undefined;
    // Training does not wait for a checkpoint, or fail with it.
    const save = (checkpoint: Uint8Array): void => {
      saving ??= uploads
        .putCheckpoint(job.id, checkpoint)
        .then(() => metrics.checkpoints.inc({ action: 'saved' }))
        .catch((error: Error) => log.warn(`a checkpoint was not saved: ${error.message}`))
        .finally(() => (saving = undefined));
    };
    const { checkpointSeconds } = policy;
    return this.ask({ kind: 'train', saved, checkpointSeconds }, save).finally(() => saving);
  }

  private ask<Given extends TrainingOrder>(
    order: Given,
    save?: (checkpoint: Uint8Array) => void,
  ): Promise<Products[Given['kind']]> {
    const { run, document } = this;
    const { thread, uploads, policy } = this.context;
    return thread.run<Given>({ ...run, id: run.job.id, save }, async (isNew) => {
      if (!isNew) return order;
      const read = (names: string[]): Promise<Map<string, Uint8Array>> =>
        patiently(run, () => uploads.get(uploadsOf(run.job), names));
      const named = await read(referencedFiles(document));
      const files = await withIncludes({ document, files: named }, read);
      const refinement = (run.job.results[WHOLE] as FirstVerdict | undefined)?.refinement;
      const problem = { source: { document, files }, threads: policy.jobThreads, refinement };
      return { ...order, problem };
    });
  }
}
