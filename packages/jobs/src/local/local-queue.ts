import { mkdir } from 'node:fs/promises';
import { readCursor } from '../cursor.ts';
import {
  type ConsumerOptions,
  type Job,
  type JobConsumer,
  type JobQueue,
  type JobState,
  type ListOptions,
  type Notice,
  type Processor,
  QueueFullError,
  QueueUnavailableError,
} from '../queue.ts';
import {
  briefly,
  cancelled,
  type Change,
  checkJobId,
  finishedBefore,
  interrupted,
  JOB_FORMAT,
  type Status,
  submitted,
  noticeDue,
  toJob,
  withNotice,
} from '../status.ts';
import { type FolderLock, lockFolder } from './folder-lock.ts';
import { type JobFile, readJobFiles, removeJobFile, writeJobFile } from './job-files.ts';
import { LocalRunner } from './local-runner.ts';

/** A queue for one process, which keeps each job in a JSON file and so outlives the process. */
export class LocalQueue<Task, Progress, Result> implements JobQueue<Task, Progress, Result> {
  readonly #folder: string;
  readonly #lock: FolderLock;
  /** In the order of submission. */
  readonly #files = new Map<string, JobFile<Task, Progress, Result>>();
  readonly #runner = new LocalRunner<Task, Progress, Result>((id) => {
    const file = this.#files.get(id);
    return file && { id, task: file.task, update: this.#update.bind(this, id) };
  });
  #sequence = 0;
  #revision = 0;
  #lastWrite: Promise<unknown> = Promise.resolve();
  #closing?: Promise<void>;

  private constructor(folder: string, lock: FolderLock) {
    this.#folder = folder;
    this.#lock = lock;
  }

  /**
   * Opens or creates the queue in `folder`. A job that was running there is queued again. If
   * another process takes the folder, `onLost` is called and nothing more is written.
   */
  static async open<T, P, R>(
    folder: string,
    onLost?: (error: Error) => void,
  ): Promise<LocalQueue<T, P, R>> {
    let queue: LocalQueue<T, P, R> | undefined;
    try {
      await mkdir(folder, { recursive: true });
      queue = new LocalQueue(folder, await lockFolder(folder, onLost));
      for (const file of await readJobFiles<T, P, R>(folder)) {
        const status = interrupted(file.status);
        if (status !== file.status) await queue.#write({ ...file, status });
        queue.#admit({ ...file, status });
      }
      return queue;
    } catch (error) {
      await queue?.close();
      throw unavailable(error);
    }
  }

  async submit(
    id: string,
    task: Task,
    mostQueued = Infinity,
    owesNotice = false,
  ): Promise<Job<Task, Progress, Result>> {
    checkJobId(id);
    if (this.#closing) throw new QueueUnavailableError('the job queue is closed');
    const job = await this.#inTurn(async () => {
      const known = this.#files.get(id);
      if (known) return jobOf(known);
      if ((await this.counts()).queued >= mostQueued) return undefined;
      const status = submitted<Progress, Result>(owesNotice);
      const file = { version: JOB_FORMAT, id, sequence: this.#sequence + 1, task, status } as const;
      await this.#write(file);
      this.#admit(file);
      return jobOf(file);
    });
    if (job === undefined) throw new QueueFullError();
    return job;
  }

  async get(id: string): Promise<Job<Task, Progress, Result> | undefined> {
    const file = this.#files.get(id);
    return file && jobOf(file);
  }

  async list(
    options: ListOptions<Result>,
  ): Promise<{ items: Job<Task, Progress, Result>[]; next?: string }> {
    const below = readCursor(options.cursor);
    const older = [...this.#files.values()].filter(({ sequence }) => sequence < below).reverse();
    const page = older.slice(0, options.limit);
    const next = older.length > page.length ? page.at(-1)?.sequence.toString() : undefined;
    return { items: page.map((file) => briefly(jobOf(file), options.brief)), next };
  }

  async cancel(id: string): Promise<Job<Task, Progress, Result> | undefined> {
    await this.#update(id, cancelled);
    return this.get(id);
  }

  async dueNotices(most: number): Promise<string[]> {
    const due = [...this.#files.values()].filter(
      ({ status }) => (noticeDue(status) ?? Infinity) <= Date.now(),
    );
    return due.slice(0, most).map(({ id }) => id);
  }

  async updateNotice(id: string, change: (notice: Notice) => Notice): Promise<void> {
    await this.#update(id, withNotice(change));
  }

  expire(time: Date): Promise<number> {
    return this.#inTurn(async () => {
      const old = [...this.#files.values()].filter(({ status }) => finishedBefore(status, time));
      for (const { id } of old) {
        await this.#lock.check();
        await removeJobFile(this.#folder, id);
        this.#files.delete(id);
      }
      return old.length;
    });
  }

  async counts(): Promise<{ queued: number; running: number }> {
    const count = (state: JobState): number =>
      [...this.#files.values()].filter(({ status }) => status.state === state).length;
    return { queued: count('queued'), running: count('running') };
  }

  async announce(): Promise<void> {
    this.#revision++;
  }

  async revision(): Promise<string> {
    return String(this.#revision);
  }

  /** Starts doing jobs, oldest first. */
  consume(
    processor: Processor<Task, Progress, Result>,
    options: ConsumerOptions = {},
  ): JobConsumer {
    return this.#runner.consume(processor, options);
  }

  /** Also closes the queue's consumers. */
  close(): Promise<void> {
    return (this.#closing ??= this.#runner
      .close()
      .then(() => this.#inTurn(() => this.#lock.release())));
  }

  #admit(file: JobFile<Task, Progress, Result>): void {
    this.#files.set(file.id, file);
    this.#sequence = file.sequence;
    if (file.status.state === 'queued') this.#runner.offer(file.id);
  }

  #update(
    id: string,
    change: Change<Progress, Result>,
  ): Promise<Status<Progress, Result> | undefined> {
    return this.#inTurn(async () => {
      const before = this.#files.get(id);
      if (!before) return undefined;
      const after = { ...before, status: change(before.status) };
      // Progress alone is not worth a write: after a restart the run begins afresh.
      const kept = ['state', 'run', 'committed', 'notice', 'steps'] as const;
      if (kept.some((key) => after.status[key] !== before.status[key])) {
        await this.#write(after);
      }
      this.#files.set(id, after);
      return after.status;
    });
  }

  async #write(file: JobFile<Task, Progress, Result>): Promise<void> {
    await this.#lock.check();
    await writeJobFile(this.#folder, file);
  }

  /** Runs changes one at a time, so that each starts from what the last one stored. */
  #inTurn<T>(action: () => Promise<T>): Promise<T> {
    const done = this.#lastWrite.then(action);
    this.#lastWrite = done.catch(() => {});
    return done.catch((error: unknown) => Promise.reject(unavailable(error)));
  }
}

function jobOf<T, P, R>({ id, task, status }: JobFile<T, P, R>): Job<T, P, R> {
  return toJob(id, task, status);
}

function unavailable(cause: unknown): QueueUnavailableError {
  const reason = (cause as Error).message;
  return new QueueUnavailableError(`the job folder cannot be used: ${reason}`, { cause });
}
