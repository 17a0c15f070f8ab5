import type { Job } from '@ritz/client';
import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { stringify } from 'yaml';
import type { Call } from '../curl.ts';
import { Choice, FileButton } from '../parts/controls.tsx';
import { CurlBox } from '../parts/curl-box.tsx';
import { JobPanel, useActiveJob } from '../jobs/job-panel.tsx';
import { Panel } from '../parts/panel.tsx';
import { Failure, Loading } from '../parts/states.tsx';
import { linkTo } from '../route.ts';
import { saveAs } from '../save.ts';
import { useServer } from '../server.ts';
import { useAction } from '../use-action.ts';
import { useAnswer } from '../use-answer.ts';
import { inPageWords } from '../wording.ts';
import type { Draft } from './check.ts';
import { Editor } from './editor.tsx';
import { FileList } from './file-list.tsx';
import { lineOfFault } from './locate.ts';
import { PreviewPanel } from './preview-panel.tsx';
import { useCheck } from './use-check.ts';
import { useDraft } from './use-draft.ts';

const SAVED_AS = 'problem.yaml';
const OWN = 'your draft';

/** `from` is a model whose document is to be opened. */
export function TrainView({ from, onTrained }: { from?: string; onTrained(): void }): JSX.Element {
  const { client } = useServer();
  const examples = useAnswer(() => client.listExamples(), 'examples');
  const drafting = useDraft(examples.last?.value ?? []);
  const { draft, example, isExample, loading } = drafting;
  const check = useCheck(draft);

  const earlier = useActiveJob();
  const [submitted, setSubmitted] = useState<{ job: Job; draft: Draft; isOver?: boolean }>();
  const job = submitted?.job ?? earlier;
  const sending = useAction();
  // What the server or a file had against a draft holds until the draft changes.
  const [refusal, setRefusal] = useState<{ draft?: Draft; message: string; cause?: unknown }>();
  const refused = refusal?.draft === draft ? refusal : undefined;
  const fault = refused?.message ?? check.fault;
  const line = useMemo(
    () => (draft && fault ? lineOfFault(draft.text, fault) : undefined),
    [draft, fault],
  );
  const [visits, setVisits] = useState(0);

  const opening = useAction();
  useEffect(() => {
    if (from === undefined) return;
    location.replace(linkTo({ view: 'train' }));
    opening.run(async () =>
      drafting.open(stringify(await client.getDocument(from), { flowCollectionPadding: false })),
    );
  }, [from]);

  if (!draft) {
    const failed = [examples, loading].find(({ error }) => error);
    return failed ? (
      <Failure error={failed.error!} retry={failed.retry} />
    ) : (
      <Loading what="the examples" />
    );
  }

  const refuse = ({ message, cause }: Error): void => setRefusal({ draft, message, cause });
  const add = (files: File[]): void => void drafting.add(files).catch(refuse);
  const isTraining = submitted?.draft === draft && !submitted.isOver;
  const train = (): void => {
    const files = Object.fromEntries(draft.files);
    setRefusal(undefined);
    sending.run(() =>
      client
        .submitJob(isExample ? { example: example! } : { problem: draft.text, files })
        .then((job) => setSubmitted({ job, draft }), refuse),
    );
  };
  // Before the editor sees them, which would paste a mesh in as text.
  const takeFiles = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === 'drop') add([...event.dataTransfer.files]);
  };
  const parts = [
    ['problem', SAVED_AS] as const,
    ...[...draft.files.keys()].map((name) => ['file', name] as const),
  ];
  const call: Call = { path: 'v1/jobs', ...(isExample ? { body: { example } } : { parts }) };
  const names = [
    ...(isExample ? [] : [OWN]),
    ...(examples.last?.value ?? []).map(({ name }) => name),
  ];
  const tools = (
    <label class="row">
      Start from
      <Choice
        label="Start from"
        options={names}
        value={isExample ? example! : OWN}
        onChange={drafting.choose}
      />
    </label>
  );

  return (
    <div class="train" onDragOverCapture={takeFiles} onDropCapture={takeFiles}>
      <div class="column">
        <Panel title="Problem" class="document" tools={tools} busy={loading.pending}>
          <Editor text={draft.text} marked={line} visits={visits} onChange={drafting.edit} />
          {fault && (
            <div class="failure" role="alert">
              <p>{inPageWords(refused ?? { message: fault })}</p>
              {line !== undefined && (
                <button type="button" onClick={() => setVisits(visits + 1)}>
                  Go to line {line}
                </button>
              )}
            </div>
          )}
          {opening.error && <Failure error={opening.error} retry={opening.retry} />}
          <FileList draft={draft} example={example} remove={(name) => void drafting.remove(name)} />
          <div class="row wrapping">
            <button
              type="button"
              class="primary"
              disabled={isTraining || loading.pending}
              onClick={train}
            >
              {sending.pending ? 'Sending…' : 'Train'}
            </button>
            <FileButton
              label="Add files"
              title="Matrices, a mesh, or a document to edit"
              onFiles={add}
            />
            <button type="button" onClick={() => saveAs(SAVED_AS, draft.text)}>
              Save {SAVED_AS}
            </button>
          </div>
        </Panel>
        <CurlBox calls={[call]} />
      </div>
      <div class="column">
        {job && (
          <JobPanel
            key={job.id}
            job={job}
            onEnd={({ error }) => {
              setSubmitted((own) => own && { ...own, isOver: true });
              if (error) setRefusal({ draft: submitted?.draft, ...error });
              else onTrained();
            }}
          />
        )}
        <PreviewPanel check={check} />
      </div>
    </div>
  );
}
