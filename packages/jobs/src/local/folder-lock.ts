import { readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isAlive, type Owner, thisProcess } from './lock-owner.ts';

const TOUCH_MS = 2000;
/** An owner in another container or machine counts as dead after so long without a touch. */
const SILENCE_MS = 10_000;
const LOOK_MS = 100;

export interface FolderLock {
  /** Throws if another process has taken the folder. It is called before every write. */
  check(): Promise<void>;
  release(): Promise<void>;
}

/**
 * Claims `folder` for this process, since a second one would run the same jobs again. A dead
 * process's claim is taken over. `onLost` is called if this process's claim is taken in turn.
 */
export async function lockFolder(
  folder: string,
  onLost?: (error: Error) => void,
): Promise<FolderLock> {
  const path = join(folder, '.lock');
  const self = await thisProcess();
  const claim = [self.pid, self.place, self.start].join('\n');

  const claimIfFree = (): Promise<boolean> =>
    writeFile(path, claim, { flag: 'wx' }).then(
      () => true,
      (error: NodeJS.ErrnoException) => (error.code === 'EEXIST' ? false : Promise.reject(error)),
    );
  const read = (): Promise<string> => readFile(path, 'utf8');

  if (!(await claimIfFree())) {
    const owner = ownerOf(await read());
    if (await isHeld(path, owner, self)) {
      throw new Error(`process ${owner.pid} is using ${folder}; stop it, or choose another folder`);
    }
    await writeFile(path, claim);
  }

  let loss: Error | undefined;
  const check = async (): Promise<void> => {
    if (loss) throw loss;
    // Someone may have deleted the lock by hand.
    const standing = await read().catch(() => claimIfFree().then(read));
    if (standing === claim) return;
    loss = new Error(`process ${ownerOf(standing).pid} has taken over ${folder}`);
    onLost?.(loss);
    throw loss;
  };
  // A missed touch does no harm, and a failing disk shows in the next write of a job.
  let touching: Promise<void> | undefined;
  const touch = (): Promise<void> => utimes(path, new Date(), new Date());
  const timer = setInterval(() => {
    touching = check()
      .then(touch)
      .catch(() => {});
  }, TOUCH_MS).unref();
  return {
    check,
    async release(): Promise<void> {
      clearInterval(timer);
      await touching;
      if ((await read().catch(() => '')) === claim) await rm(path, { force: true });
    },
  };
}

function ownerOf(claim: string): Owner {
  const [pid, place, start] = claim.split('\n');
  return { pid: Number(pid), place, start };
}

async function isHeld(path: string, owner: Owner, self: Owner): Promise<boolean> {
  const touchedAt = async (): Promise<number> => (await stat(path).catch(() => {}))?.mtimeMs ?? 0;
  const first = await touchedAt();
  if (owner.place === self.place) {
    // Where no start is known, a restart of the machine may have given the id out again.
    const isSinceBoot = first > Date.now() - 1000 * uptime();
    return (owner.start !== '' || isSinceBoot) && isAlive(owner);
  }
  const deadline = Math.min(first, Date.now()) + SILENCE_MS;
  while (Date.now() < deadline) {
    await sleep(LOOK_MS);
    const latest = await touchedAt();
    if (latest !== first) return latest > 0;
  }
  return false;
}
