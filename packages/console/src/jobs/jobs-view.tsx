import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatTime } from '../numbers.ts';
import { Panel } from '../parts/panel.tsx';
import { Failure, Loading } from '../parts/states.tsx';
import { linkTo } from '../route.ts';
import { useServer } from '../server.ts';
import { useAnswer } from '../use-answer.ts';
import type { Catalog } from '../use-catalog.ts';
import { isActive, JobPanel } from './job-panel.tsx';

const PAGE = 50;
const RELOAD_MILLISECONDS = 2000;

export function JobsView({ catalog, chosen }: { catalog: Catalog; chosen?: string }): JSX.Element {
  const { client } = useServer();
  /** Of each page after the first, up to the one that is shown. */
  const [cursors, setCursors] = useState<readonly string[]>([]);
  const page = useAnswer(
    async (query) => (await client.http.GET('/v1/jobs', { params: { query } })).data!,
    { limit: PAGE, cursor: cursors.at(-1) },
  );
  useEffect(() => {
    const timer = setInterval(() => document.hidden || page.retry(), RELOAD_MILLISECONDS);
    return () => clearInterval(timer);
  }, []);
  const { items, next } = page.last?.value ?? {};
  const job = useAnswer((id: string) => client.getJob(id), chosen);

  const tools = (
    <>
      {cursors.length > 0 && (
        <button type="button" onClick={() => setCursors(cursors.slice(0, -1))}>
          Newer
        </button>
      )}
      {next && (
        <button type="button" onClick={() => setCursors([...cursors, next])}>
          Older
        </button>
      )}
    </>
  );
  return (
    <div class="halves">
      <Panel title="Jobs" tools={tools}>
        {page.error ? <Failure error={page.error} /> : !items && <Loading what="the jobs" />}
        {items?.length === 0 && <p class="state">There are no jobs. Start one under Train.</p>}
        <table class="listing">
          <tbody>
            {items?.map((own) => (
              <tr key={own.id} aria-current={own.id === chosen}>
                <th scope="row">
                  <a href={linkTo({ view: 'jobs', model: own.id })}>
                    {own.query ?? own.kind} {own.name ?? catalog.find(own.model)?.name}
                  </a>
                </th>
                <td
                  class={
                    own.state === 'failed' || own.verification?.withinBounds === false
                      ? 'wrong'
                      : ''
                  }
                >
                  {own.verification?.withinBounds === false ? 'bound exceeded' : own.state}
                  {isActive(own) && `, ${Math.round(100 * own.progress.fraction)}%`}
                </td>
                <td>{formatTime(own.createdAt)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Panel>
      <div class="column">
        {chosen && job.error && <Failure error={job.error} retry={job.retry} />}
        {job.last && job.last.query === chosen && (
          <JobPanel key={chosen} job={job.last.value} onEnd={page.retry} />
        )}
      </div>
    </div>
  );
}
