import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { request, type IncomingMessage } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { seededRandom } from '@ritz/linalg';
import type { Model } from '@ritz/library';
import { byParameter, encodeModelFile, type Point } from '@ritz/model';
import { train } from '@ritz/training';
import { loadBuiltModel, RITZ } from './built.ts';
import { median, printTable } from './figures.ts';
import { encodeRequest, load } from './http-load.ts';
import { thermalBlocks } from './thermal-blocks.ts';

const ROUNDS = 5;
const SECONDS = 2;
const SWEEP_ROUNDS = 61;
const SWEEP_POINTS = 10_000;
const LARGE_SWEEP_POINTS = 100_000;
const OPTIMIZATION = { minimize: 'mean + 0.02 * (k1 + 2 * k2 + 3 * k3 + k4^2)', starts: 100 };

/** Prints what HTTP adds to a solve and to a sweep at N = 22, in one process of `ritz serve`. */
export async function benchmarkHttp(): Promise<void> {
  // A query's cost does not depend on the number of unknowns.
  const { model, field } = train(thermalBlocks({ blocks: 2, squares: 40, size: 22 }));
  const { bytes } = encodeModelFile({
    producer: '0',
    model,
    field,
    source: { document: {}, files: new Map() },
  });
  const random = seededRandom(1);
  const points = Array.from({ length: LARGE_SWEEP_POINTS }, () =>
    byParameter(model.parameters, () => 0.1 + 0.9 * random()),
  );
  const folder = await mkdtemp(join(tmpdir(), 'ritz-bench-'));
  const stop = new AbortController();
  try {
    const trivial = await start(['peers/trivial-routes.js'], stop.signal);
    const args = [RITZ, 'serve', '--port', '0', '--data', folder];
    const server = await start(args, stop.signal);
    await post(new URL('v1/models', server), bytes);
    const base = new URL(`v1/models/${model.name}/`, server);
    await compareSolves(trivial, base, points);
    await compareSweeps(await loadBuiltModel(bytes), base, points.slice(0, SWEEP_POINTS));
  } finally {
    stop.abort();
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

async function compareSolves(trivial: URL, base: URL, points: Point[]): Promise<void> {
  const queries = points.slice(0, 1000).map((parameters) => ({ parameters }));
  const longRequests = { optimize: encode(OPTIMIZATION), sweep: encode({ points }) };
  const measure = async (
    url: URL,
    bodies: (object | undefined)[],
    beside = {},
  ): Promise<number[]> => {
    let measuring = true;
    const others = Object.entries<Buffer>(beside).map(async ([route, body]) => {
      while (measuring) await post(new URL(route, base), body);
    });
    const requests = bodies.map((body) => encodeRequest(url, body));
    const before = await cpuSeconds(url);
    const loading = load(url, requests, SECONDS).finally(() => (measuring = false));
    const [latencies] = await Promise.all([loading, ...others]);
    const { length } = latencies;
    const cpu = (await cpuSeconds(url)) - before;
    return [length / SECONDS, latencies[Math.floor(0.99 * length)], (1e6 * cpu) / length];
  };
  const solve = new URL('solve', base);
  const runs = await inRounds(ROUNDS, {
    'Trivial GET': () => measure(trivial, [undefined]),
    'Trivial POST of the same body': () => measure(trivial, queries),
    'Solve with bounds': () => measure(solve, queries),
    'The same, beside optimizations and sweeps of 100,000 points': () =>
      measure(solve, queries, longRequests),
  });
  const [[, get], [, peer]] = runs;
  printTable(
    'HTTP, N = 22 (needed: 70% of the trivial route, twice its p99; 20 ms beside long requests)',
    runs.map(([Request, [rate, p99, cpu]]) => ({
      Request,
      'A second': Math.round(rate),
      '% of POST': (100 * rate) / peer[0],
      '% of GET': (100 * rate) / get[0],
      'p99, ms': p99,
      'Server CPU, µs': cpu,
    })),
  );
}

async function compareSweeps(model: Model, base: URL, points: Point[]): Promise<void> {
  const sweep = new URL('sweep', base);
  const json = encode({ points });
  const rows = [Object.keys(points[0]), ...points.map((point) => Object.values(point))];
  const csv = Buffer.from(rows.join('\n'));
  const measure = async (work: () => unknown, server?: URL): Promise<number[]> => {
    const [cpu, clock] = [await cpuSeconds(server), performance.now()];
    await work();
    const seconds = [(performance.now() - clock) / 1000, (await cpuSeconds(server)) - cpu];
    return seconds.map((total) => (1e6 * total) / points.length);
  };
  const runs = await inRounds(SWEEP_ROUNDS, {
    'Library, sweep': () => measure(() => model.sweep({ points })),
    'Library, a solve for each': () =>
      measure(() => points.forEach((parameters) => model.solve({ parameters }))),
    'HTTP, JSON': () => measure(() => post(sweep, json), base),
    'HTTP, CSV': () => measure(() => post(sweep, csv, 'text/csv'), base),
  });
  printTable(
    'A point of a sweep of 10,000 (needed: within 1.5 times the library)',
    runs.map(([Sweep, [time, cpu]]) => ({
      Sweep,
      'Time, µs': time,
      'Times its sweep': time / runs[0][1][0],
      'Times its solve': time / runs[1][1][0],
      'CPU, µs': cpu,
    })),
  );
}

/** The medians of each case's figures. The cases take turns, after one round to warm up. */
async function inRounds(
  rounds: number,
  cases: Record<string, () => Promise<number[]>>,
): Promise<[string, number[]][]> {
  const entries = Object.entries(cases).map(([name, run]) => ({
    name,
    run,
    all: [] as number[][],
  }));
  for (let round = 0; round <= rounds; round++) {
    for (const { run, all } of entries) all.push(await run());
  }
  return entries.map(({ name, all: [first, ...rest] }) => [
    name,
    first.map((_, k) => median(rest.map((figures) => figures[k]))),
  ]);
}

/** Starts a server that prints its URL. It sees none of this process's settings. */
async function start([script, ...args]: string[], signal: AbortSignal): Promise<URL> {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const child = spawn(process.execPath, [path, ...args], {
    env: { RITZ_LOG_LEVEL: 'warn' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  signal.addEventListener('abort', () => child.kill());
  const [line] = (await once(child.stdout, 'data', { signal: AbortSignal.timeout(60_000) })) as [
    Buffer,
  ];
  return new URL(/http\S+/.exec(line.toString())![0]);
}

function encode(body: object): Buffer {
  return Buffer.from(JSON.stringify(body));
}

/** Waits for the whole answer, and drops it. */
async function post(url: URL, body: Uint8Array, type = 'application/json'): Promise<void> {
  const sent = request(url, { method: 'POST', headers: { 'content-type': type } }).end(body);
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  await finished(response.resume());
  if (response.statusCode! >= 300) throw new Error(`${url.pathname} gave ${response.statusCode}`);
}

/** What a server has used so far, or else this process. */
async function cpuSeconds(server?: URL): Promise<number> {
  const { user, system } = process.cpuUsage();
  if (!server) return (user + system) / 1e6;
  const text = await (await fetch(new URL('/metrics', server))).text();
  return Number(/^process_cpu_seconds_total (.*)/m.exec(text)![1]);
}
