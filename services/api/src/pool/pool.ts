import type { ServerResponse } from 'node:http';
import type { ModelFile } from '@ritz/model';
import { busy, HttpError } from '../http/problem.ts';
import { LIMITS } from '../limits.ts';
import type { Chore, InputOf, ResultOf } from './chores.ts';
import type { Reply } from './messages.ts';
import { Thread } from './thread.ts';

/** How far a chore may overrun its time limit before its thread is ended. */
const GRACE_SECONDS = 5;
/** A thread that has had no work for this long gives its memory back. */
const IDLE_MILLISECONDS = 60_000;

export interface RunOptions {
  /** The work is given up if this closes first. */
  readonly response: ServerResponse;
  readonly model?: ModelFile;
  /** Default: the pool's. */
  readonly seconds?: number;
}

/** Threads for the requests that would hold up the event loop. They start when they are needed. */
export class Pool {
  private readonly threads = new Set<Thread>();
  private readonly idle = new Map<Thread, NodeJS.Timeout>();
  /** Each lets a request start, in order of arrival. */
  private readonly waiting = new Set<() => void>();
  private running = 0;

  constructor(
    private readonly entry: URL,
    private readonly size: number,
    private readonly seconds: number,
  ) {}

  get counts(): { running: number; waiting: number } {
    return { running: this.running, waiting: this.waiting.size };
  }

  async run<Name extends Chore>(
    chore: Name,
    input: InputOf<Name>,
    { response, model, seconds = this.seconds }: RunOptions,
  ): Promise<ResultOf<Name>> {
    const stop = new AbortController();
    const abandon = (): void => stop.abort(new HttpError(499, 'the client closed the connection'));
    if (response.destroyed) abandon();
    response.once('close', abandon);
    await this.takeTurn(stop.signal);

    const overrun = setTimeout(
      () => stop.abort(tooLong(seconds)),
      1000 * (seconds + GRACE_SECONDS),
    );
    let thread: Thread | undefined;
    let reply: Reply;
    try {
      thread = this.takeThread(model?.id);
      reply = await thread.ask({ chore, input, seconds }, model, stop.signal);
      if ('failure' in reply) throw reply.failure;
      this.rest(thread);
    } catch (error) {
      if (thread) void this.end(thread);
      throw stop.signal.reason ?? (isOutOfMemory(error) ? tooLarge() : error);
    } finally {
      clearTimeout(overrun);
      this.passTurn();
    }
    if ('refusal' in reply) throw new HttpError(reply.refusal.status, reply.refusal.detail);
    return reply.result as ResultOf<Name>;
  }

  async close(): Promise<void> {
    await Promise.all([...this.threads].map((thread) => this.end(thread)));
  }

  private async takeTurn(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    if (this.running < this.size) return void this.running++;
    if (this.waiting.size >= LIMITS.waiting) throw busy('too many long requests wait');
    await new Promise<void>((resolve, reject) => {
      this.waiting.add(resolve);
      signal.addEventListener('abort', () => this.waiting.delete(resolve) && reject(signal.reason));
    });
  }

  private passTurn(): void {
    const [next] = this.waiting;
    if (this.waiting.delete(next)) next();
    else this.running--;
  }

  /** The last to have worked is preferred, so that the others can end. */
  private takeThread(model = ''): Thread {
    const idle = [...this.idle.keys()];
    const thread =
      idle.findLast((each) => each.holds(model)) ?? idle.at(-1) ?? new Thread(this.entry);
    this.threads.add(thread);
    this.wake(thread);
    return thread;
  }

  private rest(thread: Thread): void {
    this.idle.set(thread, setTimeout(() => void this.end(thread), IDLE_MILLISECONDS).unref());
  }

  private wake(thread: Thread): void {
    clearTimeout(this.idle.get(thread));
    this.idle.delete(thread);
  }

  private end(thread: Thread): Promise<void> {
    this.wake(thread);
    this.threads.delete(thread);
    return thread.stop();
  }
}

function isOutOfMemory(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY';
}

function tooLong(seconds: number): HttpError {
  return new HttpError(422, `body: this is more than ${seconds} s of work; ask for less at a time`);
}

function tooLarge(): HttpError {
  return new HttpError(413, 'body: this needs too much memory; send less at a time');
}
