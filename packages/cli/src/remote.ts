import { setTimeout as sleep } from 'node:timers/promises';
import type { JobReply, Page, ProblemDetails } from '@ritz/api';
import { InputError } from '@ritz/input';
import type { Report } from './progress.ts';
import { checkUrl } from './settings.ts';

const POLL_MILLISECONDS = 100;

/** A server's refusal, in its own words. */
export class ServerError extends Error {
  override readonly name: string = 'ServerError';
  readonly status: number;

  constructor(status: number, detail: string) {
    super(detail);
    this.status = status;
  }
}

export function modelPath(ref: string): string {
  return `v1/models/${encodeURIComponent(ref)}`;
}

/** A Ritz server. Paths have no leading slash, as a proxy may serve it under a path of its own. */
export class Remote {
  private readonly base: string;

  /** The key is no option of the commands, since other users can see a command line. */
  constructor(
    url: string,
    private readonly key = process.env.RITZ_API_KEY?.trim(),
  ) {
    // The error that fetch would give holds the key.
    if (key && !/^[!-~]+$/.test(key))
      throw new InputError('RITZ_API_KEY must be one key, in ASCII');
    checkUrl('--server', url, ['http', 'https']);
    this.base = url.replace(/\/+$/, '');
  }

  /** Throws unless the status is one of success. */
  async fetch(path: string, request?: RequestInit): Promise<Response> {
    const headers = new Headers(request?.headers);
    if (this.key) headers.set('authorization', `Bearer ${this.key}`);
    const response = await fetch(`${this.base}/${path}`, { ...request, headers }).catch(
      (error: Error) => {
        const { message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
        throw new Error(`cannot reach ${this.base}: ${message || code}`, { cause: error });
      },
    );
    if (response.ok) return response;
    const { status, statusText } = response;
    if (status === 401) {
      const fault = this.key ? 'does not know this key' : 'needs a key';
      throw new ServerError(status, `${this.base} ${fault}; put one in RITZ_API_KEY`);
    }
    const body = (await response.json().catch(() => null)) as Partial<ProblemDetails> | null;
    throw new ServerError(
      status,
      body?.detail ?? `${response.url} answered ${status} ${statusText}`,
    );
  }

  /** A GET, or with a body a POST. */
  async json<Answer>(path: string, body?: object): Promise<Answer> {
    const response = await this.fetch(path, body && post(body));
    return (await response.json().catch(() => {
      throw new Error(`${response.url} did not answer in JSON; is it a Ritz server?`);
    })) as Answer;
  }

  /** Every item of a paged list. */
  async list<Item>(path: string): Promise<Item[]> {
    const items: Item[] = [];
    for (let cursor: string | null = ''; cursor !== null;) {
      const page: Page<Item> = await this.json(`${path}?cursor=${encodeURIComponent(cursor)}`);
      items.push(...page.items);
      cursor = page.next;
    }
    return items;
  }

  /** Waits for a job to succeed. It asks again and again, which no proxy's time limit can cut off. */
  async follow(submitted: JobReply, report: Report): Promise<JobReply> {
    let job = submitted;
    while (job.state === 'queued' || job.state === 'running') {
      report(job.progress);
      await sleep(POLL_MILLISECONDS);
      job = await this.json<JobReply>(`v1/jobs/${job.id}`);
    }
    if (job.state === 'succeeded') return job;
    throw new Error(job.error?.message ?? `job ${job.id} was ${job.state}`);
  }
}

export function post(body: object, headers?: Record<string, string>): RequestInit {
  if (body instanceof FormData) return { method: 'POST', body, headers };
  const json = { 'content-type': 'application/json', ...headers };
  return { method: 'POST', body: JSON.stringify(body), headers: json };
}
