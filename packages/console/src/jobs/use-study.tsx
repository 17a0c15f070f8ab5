import type { Job, StudyRequest } from '@ritz/client';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Toggle } from '../parts/controls.tsx';
import { useServer } from '../server.ts';
import { useAnswer, type Answer } from '../use-answer.ts';
import { JobPanel } from './job-panel.tsx';

export interface StudyState<Request, Value> extends Answer<Request, Value> {
  /** For the form: how the next study is run. */
  readonly choices: JSX.Element;
  /** If the last one ran as a job, its progress, with a button that cancels it. */
  readonly progress?: JSX.Element;
}

/** As `useAnswer`, for a query that may be too long for a request. `model` is an id. */
export function useStudy<Request, Value>(
  model: string,
  query: Exclude<keyof StudyRequest, 'enrich'>,
  request: Request | undefined,
): StudyState<Request, Value> {
  const { client } = useServer();
  const [asJob, setAsJob] = useState(false);
  const [enrich, setEnrich] = useState(false);
  const [job, setJob] = useState<Job>();
  const answer = useAnswer(async (body: Request) => {
    setJob(undefined);
    if (!asJob && !enrich) return (await client[query](model, body as never)) as Value;
    const started = await client.submitStudy(model, { [query]: body as never, enrich });
    setJob(started);
    await client.waitForJob(started);
    return (await client.getAnswer(started.id)) as Value;
  }, request);
  const choices = (
    <div class="row">
      <Toggle label="Run as a job" value={asJob || enrich} onChange={setAsJob} />
      {query === 'optimize' && (
        <Toggle label="Enrich the model" value={enrich} onChange={setEnrich} />
      )}
    </div>
  );
  return { ...answer, choices, progress: job && <JobPanel key={job.id} job={job} /> };
}
