import type { Job } from '@ritz/client';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Call } from '../curl.ts';
import { Choice } from '../parts/controls.tsx';
import { CurlBox } from '../parts/curl-box.tsx';
import { JobPanel, useActiveJob } from '../parts/job-panel.tsx';
import { Panel } from '../parts/panel.tsx';
import { Failure, Loading } from '../parts/states.tsx';
import { useServer } from '../server.ts';
import { useAnswer } from '../use-answer.ts';
import type { Draft } from './check.ts';
import { Editor } from './editor.tsx';
import { AddFiles, FileList, SaveText } from './file-list.tsx';
import { lineOfFault } from './locate.ts';
import { PreviewPanel } from './preview-panel.tsx';
import { useCheck } from './use-check.ts';
import { useDraft } from './use-draft.ts';

const SAVED_AS = 'problem.yaml';

export function TrainView({ onTrained }: { onTrained(): void }): JSX.Element {
  const { client } = useServer();
  const examples = useAnswer(() => client.listExamples(), 'examples');
  const drafting = useDraft(examples.last?.value ?? []);
  const { draft, example, isExample, loading } = drafting;
  const check = useCheck(draft);

  const earlier = useActiveJob();
  const [submitted, setSubmitted] = useState<{ job: Job; draft: Draft }>();
  const job = submitted?.job ?? earlier;
  const [isSending, setIsSending] = useState(false);
  // What the server or a file had against a draft holds until the draft changes.
  const [refusal, setRefusal] = useState<{ draft?: Draft; message: string }>();
  const fault = refusal && refusal.draft === draft ? refusal.message : check.fault;
  const line = useMemo(
    () => (draft && fault ? lineOfFault(draft.text, fault) : undefined),
    [draft, fault],
  );
  const [visits, setVisits] = useState(0);

  if (!draft) {
    const failed = [examples, loading].find(({ error }) => error);
    return failed ? (
      <Failure error={failed.error!} retry={failed.retry} />
    ) : (
      <Loading what="the examples" />
    );
  }

  const refuse = ({ message }: Error): void => setRefusal({ draft, message });
  const train = (): void => {
    if (isSending) return;
    const files = Object.fromEntries(draft.files);
    setIsSending(true);
    setRefusal(undefined);
    client
      .submitJob(isExample ? { example: example! } : { problem: draft.text, files })
      .then((job) => setSubmitted({ job, draft }), refuse)
      .finally(() => setIsSending(false));
  };
  const parts = [
    ['problem', SAVED_AS] as const,
    ...[...draft.files.keys()].map((name) => ['file', name] as const),
  ];
  const call: Call = { path: 'v1/jobs', ...(isExample ? { body: { example } } : { parts }) };
  const names = examples.last!.value.map(({ name }) => name);
  const tools = (
    <label class="row">
      Start from
      <Choice label="Start from" options={names} value={example!} onChange={drafting.choose} />
    </label>
  );

  return (
    <div class="train">
      <div class="column">
        <Panel title="Problem" class="document" tools={tools} busy={loading.pending}>
          <Editor
            text={draft.text}
            mark={line === undefined ? undefined : { line, message: fault! }}
            visits={visits}
            onChange={drafting.edit}
          />
          {fault && (
            <div class="failure" role="alert">
              <p>{fault}</p>
              {line !== undefined && (
                <button type="button" onClick={() => setVisits(visits + 1)}>
                  Go to line {line}
                </button>
              )}
            </div>
          )}
          <FileList files={draft.files} removable={drafting.added} remove={drafting.remove} />
          <div class="row wrapping">
            <button type="button" class="primary" onClick={train}>
              {isSending ? 'Sending…' : 'Train'}
            </button>
            <AddFiles onFiles={(files) => void drafting.add(files).catch(refuse)} />
            <SaveText name={SAVED_AS} text={draft.text} />
          </div>
        </Panel>
        <CurlBox calls={[call]} />
      </div>
      <div class="column">
        {job && (
          <JobPanel
            key={job.id}
            job={job}
            onTrained={onTrained}
            onFailed={(message) => setRefusal({ draft: submitted?.draft, message })}
          />
        )}
        <PreviewPanel check={check} />
      </div>
    </div>
  );
}
