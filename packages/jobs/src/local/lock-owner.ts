import { readFile, readlink } from 'node:fs/promises';
import { hostname } from 'node:os';

/** A process, told apart from any that is given the same id later or elsewhere. */
export interface Owner {
  readonly pid: number;
  /** Where `pid` has its meaning: a machine, or a container on it. */
  readonly place: string;
  /** When the process started. It is empty on a system that does not say. */
  readonly start: string;
}

/** Among the fields of Linux's /proc/PID/stat that follow the program's name. */
const [STATE, START] = [0, 19];

export async function thisProcess(): Promise<Owner> {
  const namespace = await readlink('/proc/self/ns/pid').catch(() => '');
  const start = (await statusOf(process.pid))?.[START] ?? '';
  return { pid: process.pid, place: `${hostname()} ${namespace}`, start };
}

/** Whether a process of this place still exists. A paused one does. */
export async function isAlive({ pid, start }: Owner): Promise<boolean> {
  const status = await statusOf(pid);
  if (status) return status[STATE] !== 'Z' && status[START] === start;
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

async function statusOf(pid: number): Promise<string[] | undefined> {
  const text = await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => undefined);
  return text?.slice(text.lastIndexOf(')') + 2).split(' ');
}
