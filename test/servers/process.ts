import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { type EventEmitter, once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const HOST = '127.0.0.1';
const START_MS = 90_000;

/** Whether every command is on the PATH. If not, tests skip with a warning, or fail under CI. */
export function installed(commands: string[], packages: string): boolean {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const missing = commands.find((name) => !folders.some((path) => existsSync(join(path, name))));
  return !missing || skipWithout(`${missing} is not installed (Debian: ${packages})`);
}

export function skipWithout(fault: string): false {
  if (process.env.CI) throw new Error(`${fault}, and CI skips no test`);
  process.stderr.write(`\nSKIPPING the tests that need it: ${fault}\n\n`);
  return false;
}

/** Under those that a system hands out by itself, to a connection or to whoever asks for port 0. */
const PORTS = { first: 21_000, count: 9000 };

/** Loopback ports that nothing listens on, and that no other test gets while this process lives. */
export async function freePorts(count: number): Promise<number[]> {
  const ports: number[] = [];
  for (let k = 0; ports.length < count; k++) {
    if (k === PORTS.count) throw new Error('no port is free');
    const port = PORTS.first + ((100 * process.pid + k) % PORTS.count);
    if (await reserve(port)) ports.push(port);
  }
  return ports;
}

/** The UDP port of the same number serves as a lock, which ends with its process. */
async function reserve(port: number): Promise<boolean> {
  const listens = (socket: EventEmitter) => once(socket, 'listening').then(Boolean, () => false);
  const lock = createSocket('udp4').unref();
  if (!(await listens(lock.bind(port, HOST)))) {
    lock.close();
    return false;
  }
  const trial = createServer().listen(port, HOST);
  return (await listens(trial)) && once(trial.close(), 'close').then(Boolean);
}

/**
 * Kills the server when standard input closes, which also happens if the test process is killed.
 * The shell ends with the server.
 */
const WATCHDOG = `
exec 3<&0
"$@" & server=$!
(read -r _ <&3; kill -9 $server) >/dev/null 2>&1 & watcher=$!
wait $server
kill $watcher 2>/dev/null
wait`;

export interface ServerProcess {
  /** Waits until `probe` holds. Fails, with the server's output, if the server ends first. */
  until(probe: () => Promise<boolean>, pause?: number): Promise<void>;
  /** Ends the server as a crash would. */
  kill(): Promise<void>;
}

export function launch(
  command: string,
  args: string[],
  { cwd, env = {} }: { cwd?: string; env?: object } = {},
): ServerProcess {
  // Its own process group keeps Ctrl-C from ending the watchdog before the server.
  const child = spawn('sh', ['-c', WATCHDOG, 'sh', command, ...args], {
    detached: true,
    cwd,
    env: { ...process.env, ...env },
  });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => (output = (output + chunk).slice(-4000)));
  }
  return {
    async until(probe, pause = 25) {
      const deadline = Date.now() + START_MS;
      while (!(await probe())) {
        if (child.exitCode !== null || Date.now() > deadline) {
          await this.kill();
          throw new Error(`${command} did not start:\n${output}`);
        }
        await sleep(pause);
      }
    },
    async kill() {
      child.stdin.destroy();
      await closed;
    },
  };
}

/** Whether the server on `port` answers `request` with something that starts with `reply`. */
export async function answers(port: number, request: string, reply: string): Promise<boolean> {
  const socket = connect(port, HOST);
  socket.write(request);
  try {
    const [data] = await once(socket, 'data', { signal: AbortSignal.timeout(5000) });
    return String(data).startsWith(reply);
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
