import type { OptimizeAnswer, OptimizeRequest, ParetoAnswer, ParetoRequest } from '@ritz/model';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useStudy } from '../jobs/use-study.tsx';
import { CurlBox } from '../parts/curl-box.tsx';
import { Panel } from '../parts/panel.tsx';
import { Failure } from '../parts/states.tsx';
import type { ModelViewProps } from '../use-design.ts';
import { useStored } from '../use-stored.ts';
import { FrontPanel } from './front-panel.tsx';
import { PathPanel } from './path-panel.tsx';
import { ProblemFields } from './problem-form.tsx';
import { formFor, toRequest, type Form } from './request.ts';
import { ResultPanel } from './result-panel.tsx';

export function OptimizeView({ model, point }: ModelViewProps): JSX.Element {
  const [draft, setDraft] = useStored<Form>(`optimize.${model.name}`);
  const form = formFor(model, draft);
  const [sent, send] = useState<OptimizeRequest>();
  const [sentPair, sendPair] = useState<ParetoRequest>();
  const single = useStudy<OptimizeRequest, OptimizeAnswer>(model.id, 'optimize', sent);
  const pair = useStudy<ParetoRequest, ParetoAnswer>(model.id, 'pareto', sentPair);
  const [study, route] = form.second ? [pair, 'pareto'] : [single, 'optimize'];
  const { last, error, pending, retry } = study;
  const request = toRequest(form, point);
  const shown = pending ? undefined : last;
  const body = shown?.query ?? request;
  const isStale = shown && JSON.stringify(shown.query) !== JSON.stringify(request);

  return (
    <div class="optimize">
      <div class="column">
        <Panel title="Problem">
          <form
            onSubmit={(event) => {
              event.preventDefault();
              if (request instanceof Error) return;
              if ('objectives' in request) sendPair(request);
              else send(request);
              retry();
            }}
          >
            <ProblemFields
              {...{ model, point, form }}
              change={(changes) => setDraft({ ...form, ...changes })}
            />
            {study.choices}
            {request instanceof Error ? (
              <Failure error={request} />
            ) : (
              error && !pending && <Failure error={error} />
            )}
            <button class="primary">Optimize</button>
          </form>
        </Panel>
        {!(body instanceof Error) && (
          <CurlBox calls={[{ path: `v1/models/${model.id}/${route}`, body }]} />
        )}
      </div>
      <div class="column">
        {study.progress}
        {shown ? (
          <>
            {isStale && (
              <p class="note">
                The problem has changed since this run. The result and the curl command are of the
                run.
              </p>
            )}
            {form.second && pair.last && (
              <FrontPanel model={model} request={pair.last.query} answer={pair.last.value} />
            )}
            {!form.second && single.last && (
              <>
                <ResultPanel model={model} request={single.last.query} answer={single.last.value} />
                <PathPanel model={model} request={single.last.query} answer={single.last.value} />
              </>
            )}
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
