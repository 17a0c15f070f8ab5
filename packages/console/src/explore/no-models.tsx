import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { JobPanel, useActiveJob } from '../jobs/job-panel.tsx';
import { Empty } from '../parts/states.tsx';
import { linkTo } from '../route.ts';

const RELOAD_MILLISECONDS = 3000;

/** `npm start` trains an example, so a newcomer is likely to find its job under way. */
export function NoModels({ reload }: { reload(): void }): JSX.Element {
  const job = useActiveJob();
  useEffect(() => {
    const timer = setInterval(reload, RELOAD_MILLISECONDS);
    return () => clearInterval(timer);
  }, []);

  if (job) {
    return (
      <div class="first-job">
        <JobPanel job={job} onEnd={reload} />
      </div>
    );
  }
  return (
    <Empty title="No models yet">
      <p>Train one, from an example or from a problem of your own.</p>
      <a class="button primary" href={linkTo({ view: 'train' })}>
        Train a model
      </a>
    </Empty>
  );
}
