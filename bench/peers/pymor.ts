import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { ONE_THREAD } from './environment.ts';

const DRIVER = fileURLToPath(new URL('pymor_driver.py', import.meta.url));
/** Debian's, which sees python3-scipy. pyMOR itself may be on PYTHONPATH. */
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

export type QueryKind = 'solve' | 'gradient';

interface PymorTraining {
  readonly version: string;
  readonly seconds: number;
  readonly megabytes: number;
  readonly size: number;
  /** The output at the first query. */
  readonly value: number;
}

export interface PymorModel extends PymorTraining {
  /** Times one round of solves with their bounds, or of gradients without. */
  microseconds(kind: QueryKind): Promise<number>;
  close(): void;
}

const isInstalled = (): boolean => spawnSync(PYTHON, ['-c', 'import pymor.basic']).status === 0;

/** `goal` is Ritz's true error and `error` pyMOR's, both against pyMOR's full model. Times are in seconds. */
type PymorRun = Record<'goal' | 'error' | 'size' | 'seconds' | 'simulation', number>;

export function podGreedy(folder: string): PymorRun | undefined {
  if (!isInstalled()) return undefined;
  const driver = fileURLToPath(new URL('pymor_time.py', import.meta.url));
  return JSON.parse(
    execFileSync(PYTHON, [driver, folder], { env: ONE_THREAD, encoding: 'utf8' }),
  ) as PymorRun;
}

/** Trains pyMOR on one thread, on a folder of `writeThermalBlocks`. Undefined if it is not installed. */
export async function trainPymor(folder: string, size: number): Promise<PymorModel | undefined> {
  if (!isInstalled()) return undefined;
  const driver = spawn(PYTHON, [DRIVER, folder, String(size)], {
    env: ONE_THREAD,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines = createInterface(driver.stdout)[Symbol.asyncIterator]();
  const answer = async (): Promise<string> => {
    const line = await lines.next();
    if (line.done) throw new Error("pyMOR's driver ended without an answer");
    return line.value;
  };
  return {
    ...(JSON.parse(await answer()) as PymorTraining),
    microseconds: async (kind) => {
      driver.stdin.write(`${kind}\n`);
      return Number(await answer());
    },
    close: () => driver.stdin.end(),
  };
}
