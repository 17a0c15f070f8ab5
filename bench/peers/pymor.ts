import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { ONE_THREAD } from './environment.ts';

const DRIVER = fileURLToPath(new URL('pymor_driver.py', import.meta.url));
/** Debian's, which sees python3-scipy. pyMOR itself may be on PYTHONPATH. */
const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

export interface PymorFigures {
  readonly version: string;
  readonly seconds: number;
  readonly megabytes: number;
  readonly size: number;
  /** Microseconds for a solve with its bound, and for a gradient without. */
  readonly solve: number;
  readonly gradient: number;
  /** The output at the first query. */
  readonly value: number;
}

/** Runs pyMOR on one thread, on a folder of `writeThermalBlocks`. Undefined if it is not installed. */
export function runPymor(folder: string, size: number): PymorFigures | undefined {
  if (spawnSync(PYTHON, ['-c', 'import pymor.basic']).status !== 0) return undefined;
  const options = { env: ONE_THREAD, encoding: 'utf8' } as const;
  return JSON.parse(execFileSync(PYTHON, [DRIVER, folder, String(size)], options)) as PymorFigures;
}
