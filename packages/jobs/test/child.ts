import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

/** Runs a script of this folder until it prints something. It ends when its input closes. */
export async function startChild(script, argument) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const child = spawn(process.execPath, ['--import', 'tsx', path, argument], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exit = once(child, 'exit');
  await once(child.stdout, 'data');
  return {
    pid: child.pid,
    kill: () => child.kill('SIGKILL') && exit,
    /** Gives the exit code. */
    endInput: async () => child.stdin.end() && (await exit)[0],
  };
}
