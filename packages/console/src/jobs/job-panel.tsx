import { JobError, type Job } from '@ritz/client';
import type { GreedyStep } from '@ritz/model';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatBound, formatCount, formatNumber } from '../numbers.ts';
import { linkTo } from '../route.ts';
import { saveAs } from '../save.ts';
import { useServer } from '../server.ts';
import { useAction } from '../use-action.ts';
import { useAnswer } from '../use-answer.ts';
import { ConvergencePlot } from '../parts/convergence-plot.tsx';
import { Panel } from '../parts/panel.tsx';
import { Failure } from '../parts/states.tsx';
import { Warnings } from '../parts/warnings.tsx';
import { Verification } from './verification.tsx';

const PHASES: Readonly<Record<string, string>> = {
  queued: 'Waiting for a worker',
  reading: 'Reading the problem',
  refining: 'Refining the mesh',
  stability: 'Bounding its stability',
  greedy: 'Growing the basis',
  validating: 'Checking fresh points',
  cells: 'Training a model for each cell',
  'mesh-error': "Estimating the mesh's error",
  storing: 'Storing the model',
  verifying: 'Solving the full problem',
  studying: 'Asking the model',
};
const TITLES = { train: 'Training', verify: 'Verification', study: 'Study' };

export function isActive({ state }: Job): boolean {
  return state === 'queued' || state === 'running';
}

/** The newest training that was under way when the caller first appeared. */
export function useActiveJob(): Job | undefined {
  const { client } = useServer();
  const { last } = useAnswer(() => client.http.GET('/v1/jobs'), 'jobs');
  return last?.value.data?.items.find((job) => job.kind === 'train' && isActive(job));
}

interface Props {
  /** Give the panel the job's id as its key. */
  readonly job: Job;
  onEnd?(job: Job): void;
}

/** Follows a job to its end. */
export function JobPanel({ job: first, onEnd }: Props): JSX.Element {
  const { client } = useServer();
  const [job, setJob] = useState(first);
  const [steps, setSteps] = useState<readonly GreedyStep[]>([]);
  const [error, setError] = useState<Error>();
  const [attempt, setAttempt] = useState(0);
  const model = useAnswer(
    (id: string) => client.getModel(id),
    job.name === undefined ? undefined : job.model,
  ).last?.value;
  const cancelling = useAction();
  const saving = useAction();
  const saveAnswer = async (): Promise<void> =>
    saveAs(`${job.query}.json`, JSON.stringify(await client.getAnswer(job.id)));

  useEffect(() => {
    const leaving = new AbortController();
    const onProgress = ({ size, bound }: Job['progress'], job: Job): void => {
      setJob(job);
      if (size === undefined || bound === undefined) return;
      setSteps((steps) => [...steps.filter((step) => step.size < size), { size, bound }]);
    };
    setError(undefined);
    const end = (job: Job): void => {
      setJob(job);
      onEnd?.(job);
    };
    client.waitForJob(job, { onProgress, signal: leaving.signal }).then(end, (error: Error) => {
      if (error instanceof JobError) end(error.job);
      else if (!leaving.signal.aborted) setError(error);
    });
    return () => leaving.abort();
  }, [attempt]);

  const { phase, fraction, size, bound } = job.progress;
  const history = model?.training.history ?? steps;
  const cancel = isActive(job) && (
    <button
      type="button"
      onClick={() => cancelling.run(() => client.cancelJob(job.id).then(setJob))}
    >
      Cancel
    </button>
  );
  return (
    <Panel title={TITLES[job.kind]} class="job" tools={cancel}>
      <p role="status" class="phase">
        {isActive(job)
          ? `${PHASES[phase] ?? phase}…`
          : `The job ${job.state === 'cancelled' ? 'was' : 'has'} ${job.state}.`}
      </p>
      {isActive(job) && <progress aria-label="Progress" value={fraction} />}
      {job.error && <Failure error={job.error} />}
      {error && <Failure error={error} retry={() => setAttempt(attempt + 1)} />}
      {cancelling.error && isActive(job) && (
        <Failure error={cancelling.error} retry={cancelling.retry} />
      )}
      {job.verification && <Verification report={job.verification} />}
      {job.kind === 'study' && job.state === 'succeeded' && (
        <button type="button" onClick={() => saving.run(saveAnswer)}>
          Save the answer
        </button>
      )}
      {saving.error && <Failure error={saving.error} retry={saving.retry} />}
      {job.webhook?.error && <p class="note">Its webhook: {job.webhook.error}.</p>}
      <Warnings warnings={job.warnings ?? job.progress.warnings ?? []} />
      {history.length > 0 && (
        <ConvergencePlot history={history} tolerance={model?.training.tolerance} />
      )}
      {!model && size !== undefined && bound !== undefined && (
        <p class="note">
          At size {size}, the worst relative bound is {formatBound(bound)}.
        </p>
      )}
      {model && (
        <div class="row apart">
          <p class="note">
            Size {model.size} for {formatCount(model.unknowns)} unknowns, in{' '}
            {formatNumber(model.training.seconds, 2)} s.
            {!model.training.converged && ' It stopped short of its tolerance.'}
          </p>
          <a class="button primary" href={linkTo({ view: 'models', model: model.id })}>
            Explore {model.name}
          </a>
        </div>
      )}
    </Panel>
  );
}
