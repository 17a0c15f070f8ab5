import type { ServerResponse } from 'node:http';
import type { ModelFile } from '@ritz/model';
import { checkCost, type Cost } from '@ritz/operations';
import { Piscina } from 'piscina';
import { busy, HttpError } from '../http/problem.ts';
import { LIMITS } from '../limits.ts';
import { movable, type Reply, type TaskMessage } from './messages.ts';
import type { InputOf, ResultOf, TaskName } from './tasks.ts';

/** How far a task may overrun its time limit before its thread is ended. */
const GRACE_SECONDS = 5;
const WATCH_MILLISECONDS = 250;
/** A thread that has had no work for this long gives its memory back. */
const IDLE_MILLISECONDS = 60_000;
const HEAP_MEBIBYTES = 1024;
/** Either of these takes a few milliseconds. */
const SHORT: Cost = { work: 5e6, values: 2000 };

/** Whether a request may run on the event loop. One whose answer cannot be sent is refused. */
export function isShort(cost: Cost): boolean {
  return checkCost(cost).work <= SHORT.work && cost.values <= SHORT.values;
}

export interface RunOptions {
  /** The work is given up if this closes first. */
  readonly response: ServerResponse;
  readonly model?: ModelFile;
  /** Default: the pool's. */
  readonly seconds?: number;
}

/** Threads for the requests that would hold up the event loop. They start when they are needed. */
export class Pool {
  private readonly threads: Piscina<TaskMessage, Reply>;
  private inHand = 0;

  constructor(
    entry: URL,
    private readonly size: number,
    private readonly seconds: number,
  ) {
    this.threads = new Piscina({
      filename: entry.href,
      minThreads: 0,
      maxThreads: size,
      idleTimeout: IDLE_MILLISECONDS,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MEBIBYTES },
      recordTiming: false,
    });
    // An error reaches whoever waits for a reply. One that comes later must not end the process.
    this.threads.on('error', () => {});
  }

  get counts(): { running: number; waiting: number } {
    const running = Math.min(this.inHand, this.size);
    return { running, waiting: this.inHand - running };
  }

  /** Without a model, the input's large byte arrays are given away. */
  async run<Name extends TaskName>(
    task: Name,
    input: InputOf<Name>,
    { response, model: file, seconds = this.seconds }: RunOptions,
  ): Promise<ResultOf<Name>> {
    if (this.counts.waiting >= LIMITS.waiting) throw busy('too many long requests wait');
    const stop = new AbortController();
    const abandon = (): void => stop.abort(new HttpError(499, 'the client closed the connection'));
    if (response.destroyed) abandon();
    response.once('close', abandon);
    const started = new Float64Array(new SharedArrayBuffer(8)).fill(Infinity);
    const watch = setInterval(() => {
      if (Date.now() - started[0] > 1000 * (seconds + GRACE_SECONDS)) stop.abort(tooLong(seconds));
    }, WATCH_MILLISECONDS);
    const ask = (model?: TaskMessage['model']): Promise<Reply> =>
      this.threads.run(
        { task, input, seconds, started, id: file?.id, model },
        { signal: stop.signal, transferList: (file ? [] : movable(input)) as never },
      );

    let reply: Reply;
    this.inHand++;
    try {
      reply = await ask();
      while ('lacksModel' in reply)
        reply = await ask({ summary: file!.summary, model: file!.model });
    } catch (error) {
      throw stop.signal.reason ?? (isOutOfMemory(error) ? tooLarge() : error);
    } finally {
      this.inHand--;
      clearInterval(watch);
    }
    if ('refusal' in reply) throw new HttpError(reply.refusal.status, reply.refusal.detail);
    return reply.result as ResultOf<Name>;
  }

  close(): Promise<void> {
    return this.threads.destroy();
  }
}

function isOutOfMemory(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
}

function tooLong(seconds: number): HttpError {
  return new HttpError(
    422,
    `body: this is more than ${seconds} s of work; ask for less at a time, or run a study as a job`,
  );
}

function tooLarge(): HttpError {
  return new HttpError(413, 'body: this needs too much memory; send less at a time');
}
