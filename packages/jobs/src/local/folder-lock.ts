import { readFile, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

const TOUCH_MS = 2000;
/** A lock untouched for this long is stale, even if its process id has been given out again. */
const STALE_MS = 10_000;

/**
 * Claims `folder` for this process, since a second one would run the same jobs again. A dead
 * process's claim is taken over. Gives the function that releases the claim.
 */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const path = join(folder, '.lock');
  const claim = (flag: string): Promise<void> => writeFile(path, String(process.pid), { flag });
  await claim('wx').catch(async (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw error;
    const owner = Number(await readFile(path, 'utf8'));
    if (isAnotherProcess(owner) && Date.now() - (await stat(path)).mtimeMs < STALE_MS) {
      throw new Error(`process ${owner} is using ${folder}; stop it, or choose another folder`);
    }
    await claim('w');
  });
  // A missed touch does no harm, and a failing disk shows in the next write of a job.
  const touch = (): void => void utimes(path, new Date(), new Date()).catch(() => {});
  const timer = setInterval(touch, TOUCH_MS).unref();
  return () => {
    clearInterval(timer);
    return rm(path, { force: true });
  };
}

function isAnotherProcess(pid: number): boolean {
  if (!(pid > 0) || pid === process.pid) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
