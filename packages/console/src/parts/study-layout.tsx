import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Call } from '../curl.ts';
import { useStudy } from '../jobs/use-study.tsx';
import { CurlBox } from './curl-box.tsx';
import { Panel } from './panel.tsx';
import { Failure } from './states.tsx';

interface Props<Request, Answer> {
  readonly model: string;
  readonly query: Parameters<typeof useStudy>[1];
  /** What the form asks now, or why it asks nothing. */
  readonly request?: Request | Error;
  /** The same for curl, if that is not the request as JSON. */
  readonly call?: Call;
  /** The button's label, and what stands in place of a result. */
  readonly action: string;
  readonly hint: string;
  readonly children: ComponentChildren;
  result(answer: Answer): JSX.Element;
}

/** A study's form, beside its result. */
export function StudyLayout<Request extends object, Answer>(
  props: Props<Request, Answer>,
): JSX.Element {
  const { model, query, request } = props;
  const [sent, send] = useState<Request>();
  const { last, error, pending, retry, choices, progress } = useStudy<Request, Answer>(
    model,
    query,
    sent,
  );
  const body = request instanceof Error ? undefined : request;
  const fault = request instanceof Error ? request : !pending && error;
  const submit = (event: Event): void => {
    event.preventDefault();
    if (!body) return;
    send(body);
    retry();
  };

  return (
    <div class="optimize study">
      <div class="column">
        <Panel title="Study">
          <form onSubmit={submit}>
            {props.children}
            {choices}
            {fault && <Failure error={fault} />}
            <button class="primary" disabled={!request}>
              {props.action}
            </button>
          </form>
        </Panel>
        {body && <CurlBox calls={[props.call ?? { path: `v1/models/${model}/${query}`, body }]} />}
      </div>
      <div class="column">
        {progress}
        {last && !pending ? (
          <>
            {JSON.stringify(last.query) !== JSON.stringify(body) && (
              <p class="note">The form has changed since this result.</p>
            )}
            {props.result(last.value)}
          </>
        ) : (
          <Panel title="Result" busy={pending}>
            <p class={pending ? 'state loading' : 'state'} role="status">
              {pending ? 'Working…' : props.hint}
            </p>
          </Panel>
        )}
      </div>
    </div>
  );
}
