import type { ModelSummary, OptimizeRequest, Point } from '@ritz/model';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { CurlBox } from '../parts/curl-box.tsx';
import { Panel } from '../parts/panel.tsx';
import { Failure } from '../parts/states.tsx';
import { useServer } from '../server.ts';
import { useAnswer } from '../use-answer.ts';
import { PathPanel } from './path-panel.tsx';
import { ProblemFields } from './problem-form.tsx';
import { blankForm, toRequest } from './request.ts';
import { ResultPanel } from './result-panel.tsx';

export function OptimizeView({ model, point }: { model: ModelSummary; point: Point }): JSX.Element {
  const { client } = useServer();
  const [form, setForm] = useState(() => blankForm(model));
  const [sent, send] = useState<OptimizeRequest>();
  const ask = (request: OptimizeRequest): ReturnType<typeof client.optimize> =>
    client.optimize(model.id, request);
  const { last, error, pending, retry } = useAnswer(ask, sent);
  const request = toRequest(form, point);

  return (
    <div class="optimize">
      <div class="column">
        <Panel title="Problem">
          <form
            onSubmit={(event) => {
              event.preventDefault();
              send(request);
              retry();
            }}
          >
            <ProblemFields
              {...{ model, point, form }}
              change={(changes) => setForm((form) => ({ ...form, ...changes }))}
            />
            {error && !pending && <Failure error={error} />}
            <button class="primary">Optimize</button>
          </form>
        </Panel>
        <CurlBox calls={[{ path: `v1/models/${model.id}/optimize`, body: request }]} />
      </div>
      <div class="column">
        {last && !pending ? (
          <>
            <ResultPanel request={last.query} answer={last.value} />
            <PathPanel model={model} request={last.query} answer={last.value} />
          </>
        ) : (
          <Panel title="Result" busy={pending}>
            <p class={pending ? 'state loading' : 'state'} role="status">
              {pending
                ? 'Searching…'
                : 'Write an objective, and press Optimize. Constraints are imposed on their bounds.'}
            </p>
          </Panel>
        )}
      </div>
    </div>
  );
}
