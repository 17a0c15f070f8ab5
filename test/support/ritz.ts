// The built `ritz`, as real processes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { expect, vi } from 'vitest';

const BIN = fileURLToPath(new URL('../../dist/lib/ritz.js', import.meta.url));

/** For `vi.waitFor`: a limit for a hang, not for speed. */
export const PATIENTLY = { timeout: 120_000, interval: 25 };

/** The developer's own settings must not send a test to any server that it did not start. */
const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(REDIS|S3|AWS|RITZ)_/.test(name)),
);

function launch(args, { env = {}, cwd = undefined, input = '' } = {}) {
  const child = spawn(BIN, args, {
    cwd,
    env: { ...cleanEnv, AWS_EC2_METADATA_DISABLED: 'true', ...env },
  });
  child.stdin.on('error', () => {}).end(input);
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  return { child, output, ended };
}

/** Runs a command to its end. */
export function ritz(args, options?) {
  return launch(args, options).ended;
}

/** Starts a service, and waits until it says that it is up. */
async function startService(args, options) {
  const { child, output, ended } = launch(args, options);
  const printed = async (pattern) => {
    await vi.waitUntil(() => pattern.test(output.stdout) || child.exitCode !== null, PATIENTLY);
    expect(output.stdout, output.stderr).toMatch(pattern);
    return pattern.exec(output.stdout)[0];
  };
  await printed(/^Ritz is .*\n/);
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  return { output, printed, stop };
}

export async function serve(args = [], options?) {
  const service = await startService(['serve', '--port', '0', ...args], options);
  const url = await service.printed(/http:\/\/127\.0\.0\.1:\d+/);
  return { ...service, url, ...client(url) };
}

export function worker(options) {
  return startService(['worker'], options);
}

function client(url) {
  /** Gives the JSON of a reply that has the expected status. */
  const call = async (method, path, body?, status = 200) => {
    const isJson = body?.constructor === Object;
    const response = await fetch(url + path, {
      method,
      body: isJson ? JSON.stringify(body) : body,
      headers: isJson ? { 'content-type': 'application/json' } : {},
    });
    const text = await response.text();
    expect(response.status, text).toBe(status);
    return text && JSON.parse(text);
  };
  return {
    call,
    submit: ({ document, files }) => call('POST', '/v1/jobs', { problem: document, files }, 202),
    solve: (ref, parameters) => call('POST', `/v1/models/${ref}/solve`, { parameters }),
    /** Every event of a job, to its end. */
    async follow({ id }) {
      const text = await (await fetch(`${url}/v1/jobs/${id}/events`)).text();
      return [...text.matchAll(/^data: (.*)$/gm)].map(([, data]) => JSON.parse(data));
    },
    /** Waits until a job is deep in its computing. */
    busy: ({ id }) =>
      vi.waitUntil(async () => {
        const job = await call('GET', `/v1/jobs/${id}`);
        expect(['queued', 'running'], job.error?.message).toContain(job.state);
        return job.progress.phase === 'greedy';
      }, PATIENTLY),
  };
}
