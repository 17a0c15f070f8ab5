import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ONE_THREAD } from './environment.ts';

/**
 * Compiles a program of this folder, runs it on one thread, and gives the JSON that it prints.
 * `prepare` gets a scratch folder and gives the arguments. Undefined without a compiler or `header`.
 */
export function runCProgram(
  { source, header, flags }: { source: string; header: string; flags: readonly string[] },
  prepare: (folder: string) => string[] = () => [],
): unknown {
  const includes = flags.filter((flag) => flag.startsWith('-I'));
  const probe = spawnSync('cc', [...includes, '-fsyntax-only', '-xc', '-'], {
    input: `#include <${header}>\n`,
  });
  if (probe.status !== 0) return undefined;
  const folder = mkdtempSync(join(tmpdir(), 'ritz-peer-'));
  try {
    const program = join(folder, 'program');
    execFileSync('cc', ['-O2', join(import.meta.dirname, source), '-o', program, ...flags]);
    return JSON.parse(
      execFileSync(program, prepare(folder), { env: ONE_THREAD, encoding: 'utf8' }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
