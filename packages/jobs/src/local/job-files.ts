import { randomUUID } from 'node:crypto';
import { readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isJobId, JOB_FORMAT, type Status } from '../status.ts';

const ENDING = '.json';
/** The start of the name of a file that is being written. */
const STAGED = '.staged';

/** The content of `<id>.json`. */
export interface JobFile<Task, Progress, Result> {
  readonly version: typeof JOB_FORMAT;
  readonly id: string;
  /** Counts from 1, in the order of submission. */
  readonly sequence: number;
  readonly task: Task;
  readonly status: Status<Progress, Result>;
}

/** Every job in `folder`, oldest first. It removes half-written files, and leaves others alone. */
export async function readJobFiles<T, P, R>(folder: string): Promise<JobFile<T, P, R>[]> {
  const files: JobFile<T, P, R>[] = [];
  for (const name of await readdir(folder)) {
    if (name.startsWith(STAGED)) await rm(join(folder, name), { force: true });
    const id = name.slice(0, -ENDING.length);
    if (!name.endsWith(ENDING) || !isJobId(id)) continue;
    const path = join(folder, name);
    const file = parse<T, P, R>(await readFile(path, 'utf8'));
    if (Number(file?.version) > JOB_FORMAT) {
      throw new Error(`${path} has format ${file?.version}, which needs a newer release of Ritz`);
    }
    if (file?.id !== id || !Number.isInteger(file.sequence) || !file.status?.state) {
      throw new Error(`${path} is damaged; move it out of the folder to go on without that job`);
    }
    files.push(file);
  }
  return files.sort((a, b) => a.sequence - b.sequence);
}

/** Replaces a job's file whole or not at all. */
export async function writeJobFile<T, P, R>(folder: string, file: JobFile<T, P, R>): Promise<void> {
  const staged = join(folder, `${STAGED}-${randomUUID()}`);
  try {
    await writeFile(staged, JSON.stringify(file), { flush: true });
    await rename(staged, join(folder, file.id + ENDING));
  } catch (error) {
    await rm(staged, { force: true });
    throw error;
  }
}

export function removeJobFile(folder: string, id: string): Promise<void> {
  return rm(join(folder, id + ENDING), { force: true });
}

function parse<T, P, R>(text: string): JobFile<T, P, R> | undefined {
  try {
    return JSON.parse(text) as JobFile<T, P, R>;
  } catch {
    return undefined;
  }
}
