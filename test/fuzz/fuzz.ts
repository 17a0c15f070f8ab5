import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, fstatSync, openSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const TARGET_NAMES = [
  'expressions',
  'matrix-market',
  'exported-matrices',
  'gmsh',
  'inp',
  'tables',
  'documents',
  'model-files',
];

/** A case that takes longer than this has hung. */
const SILENCE_MILLISECONDS = 60_000;
const CASES = fileURLToPath(new URL('cases.ts', import.meta.url));

/** Tries seeds in a process of their own, so that a crash or a hang is a finding like any other. */
export async function fuzz(target, first, count) {
  const folder = await mkdtemp(join(tmpdir(), 'ritz-fuzz-'));
  const log = openSync(join(folder, 'log'), 'w');
  const args = ['--max-old-space-size=512', '--import', 'tsx', CASES, target, first, count];
  const child = spawn(process.execPath, args, { stdio: ['ignore', log, 'inherit'] });
  let written = 0;
  const watch = setInterval(() => {
    const { size } = fstatSync(log);
    if (size === written) child.kill('SIGKILL');
    written = size;
  }, SILENCE_MILLISECONDS);
  const [code, signal] = await once(child, 'exit');
  clearInterval(watch);
  closeSync(log);
  const text = await readFile(join(folder, 'log'), 'utf8');
  await rm(folder, { recursive: true });

  const tally = { read: 0, refused: 0, faults: [] };
  for (const [, seed, outcome] of text.matchAll(/^(\d+) (.*)/gm)) {
    if (outcome === 'read' || outcome === 'refused') tally[outcome]++;
    else tally.faults.push(`seed ${seed}: ${outcome ? JSON.parse(outcome) : 'it never ended'}`);
  }
  if (code !== 0) tally.faults.push(`the process ended with ${signal ?? code}`);
  return tally;
}
