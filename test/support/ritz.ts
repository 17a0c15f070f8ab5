// The built `ritz`, as real processes. The soak uses this too, so it needs no Vitest.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { QUERY_SECONDS, until } from './until.ts';

export { PATIENTLY } from './until.ts';

export const BIN = fileURLToPath(new URL('../../dist/lib/ritz.js', import.meta.url));

/** The developer's own settings must not send a test to any server that it did not start. */
const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(REDIS|S3|AWS|RITZ)_/.test(name)),
);

/** `command` is what the arguments follow. */
function launch(args, { env = {}, cwd = undefined, input = '', command = [BIN] } = {}) {
  const child = spawn(command[0], [...command.slice(1), ...args], {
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

/** Starts a service on a free port, and waits until it says that it is up. */
export async function startService(args, options?) {
  const env = { RITZ_QUERY_SECONDS: String(QUERY_SECONDS), ...options?.env };
  const { child, output, ended } = launch([...args, '--port', '0'], { ...options, env });
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  const printed = async (pattern) => {
    await until(() => pattern.test(output.stdout) || !isRunning(), options?.timeout);
    assert.match(output.stdout, pattern, output.stderr);
    return pattern.exec(output.stdout)[0];
  };
  const stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  const url = await printed(/(?<=^Ritz is .*)http:\/\/127\.0\.0\.1:\d+(?=\n)/m).catch((error) =>
    stop('SIGKILL').then(() => Promise.reject(error)),
  );
  /** The JSON lines on standard error so far. */
  const logs = () => [...output.stderr.matchAll(/^(\{.*)\n/gm)].map(([, line]) => JSON.parse(line));
  const calls = client(url, options?.key);
  return { pid: child.pid, url, output, ended, isRunning, printed, logs, stop, ...calls };
}

export function serve(args = [], options?) {
  return startService(['serve', ...args], options);
}

export function worker(options) {
  return startService(['worker'], options);
}

function client(url, key) {
  /** A plain object goes as JSON. */
  const send = (method, path, body?, headers = {}) => {
    const isJson = body?.constructor === Object;
    return fetch(url + path, {
      method,
      body: isJson ? JSON.stringify(body) : body,
      headers: {
        ...(isJson && { 'content-type': 'application/json' }),
        ...(key && { authorization: `Bearer ${key}` }),
        ...headers,
      },
    });
  };
  /** Gives the JSON of a reply that has the expected status. */
  const call = async (method, path, body?, status = 200, headers?) => {
    const response = await send(method, path, body, headers);
    const text = await response.text();
    assert.equal(response.status, status, `${method} ${path}: ${response.status} ${text}`);
    return text && JSON.parse(text);
  };
  const submit = ({ document, files }, headers?) =>
    call('POST', '/v1/jobs', { problem: document, files }, 202, headers);
  /** Every event of a job, to its end. */
  const follow = async ({ id }) => {
    const text = await (await send('GET', `/v1/jobs/${id}/events`)).text();
    return [...text.matchAll(/^data: (.*)$/gm)].map(([, data]) => JSON.parse(data));
  };
  /** Gives the id of the model of a job, which must succeed. */
  const modelOf = async (job) => {
    const { state, error, model } = (await follow(job)).at(-1);
    assert.equal(state, 'succeeded', error?.message);
    return model;
  };
  return {
    send,
    call,
    submit,
    follow,
    modelOf,
    train: async (problem) => modelOf(await submit(problem)),
    solve: (ref, parameters) => call('POST', `/v1/models/${ref}/solve`, { parameters }),
    /** Waits until a job is deep in its computing. */
    busy: ({ id }) =>
      until(async () => {
        const job = await call('GET', `/v1/jobs/${id}`);
        assert.match(job.state, /queued|running/, job.error?.message);
        return job.progress.phase === 'greedy';
      }),
    /** The value of one series, such as `ritz_jobs{state="queued"}`. It is 0 while absent. */
    async metric(series) {
      const lines = (await (await send('GET', '/metrics')).text()).split('\n');
      return Number(lines.find((line) => line.startsWith(`${series} `))?.slice(series.length) ?? 0);
    },
  };
}
