// What the soak's callers do, until `signal` aborts.
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom } from '@ritz/linalg';
import { springs } from '../support/springs.ts';
import { until } from '../support/until.ts';

const unit = springs();
export const CELLS = 16;
const MOST_FAULTS = 1000;
const SUBMISSION_PAUSE_MILLISECONDS = 1000;

/** Each load has its own answers, and an output that tells which load a model has. */
export function loadedSprings(force) {
  const { document, files } = springs({ force });
  return {
    files,
    document: { ...document, outputs: { ...document.outputs, force: { constant: force } } },
  };
}

/** A job of many cells. Its bases are small, and still large enough for `isRight`. */
export function celledJob() {
  const { document, files } = loadedSprings(1);
  const training = { tolerance: 1e-9, maxSize: 10, maxCells: CELLS, samples: 100 };
  return { files, document: { ...document, name: 'celled', training } };
}

/** Poiseuille flow, which the elements hold exactly. Its length is 1 + m / 1000. */
export function channelJob() {
  const outline = {
    rectangle: [
      [0, 0],
      ['1 + m / 1000', 1],
    ],
    boundary: { left: 'in', right: 'out' },
  };
  const boundaries = { in: { inflow: '6 * y * (1 - y)' }, out: 'no-stress', otherwise: 'no-slip' };
  const document = {
    ...{ version: 1, name: 'channel', parameters: unit.document.parameters },
    geometry: { regions: { fluid: { outline } } },
    mesh: { size: 0.5, grading: 1 },
    physics: { type: 'stokes', viscosity: '1 + k / 1000', boundaries },
    outputs: { drop: { quantity: 'pressure-drop', from: 'in', to: 'out' } },
    training: { samples: 50 },
  };
  return { files: {}, document };
}

/** Submits jobs, one after another. `submit` is given the replica and the headers. Gives their ids. */
export async function keepSubmitting(replicas, name, submit, signal) {
  const ids = [];
  while (!signal.aborted) {
    const key = { 'idempotency-key': `${name} ${ids.length}` };
    const { id } = await persist(replicas, (api) => submit(api, key));
    ids.push(id);
    await waitFor(replicas, id, signal);
  }
  return ids;
}

async function waitFor(replicas, id, signal) {
  for (let job; !job?.finishedAt && !signal.aborted;) {
    await sleep(SUBMISSION_PAUSE_MILLISECONDS);
    job = await persist(replicas, (api) => api.call('GET', `/v1/jobs/${id}`));
  }
}

function isRight({ guarantee, outputs }, point) {
  const drop = 12 * (1 + point.k / 1000) * (1 + point.m / 1000);
  return (
    guarantee === 'rigorous' &&
    Object.entries(outputs.drop ? { drop } : unit.outputs(point)).every(([name, value]) => {
      const { lower, upper } = outputs[name];
      const exact = value * (outputs.force?.value ?? 1);
      return lower <= exact && exact <= upper && upper - lower < 1e-3 * exact;
    })
  );
}

/** One connection, which goes to the other replica while its own is dead, as a balancer would. */
export async function keepSolving(replicas, connection, refs, tally, signal) {
  const agent = new Agent({ keepAlive: true, maxSockets: 1 });
  const options = { method: 'POST', agent, headers: { 'content-type': 'application/json' } };
  const random = seededRandom(connection);
  while (!signal.aborted && tally.failed.length + tally.wrong.length < MOST_FAULTS) {
    const live = replicas.filter(({ killed }) => !killed);
    const replica = live[connection % live.length];
    const point = { k: 0.1 * 20_000 ** random(), m: 0.1 * 20_000 ** random() };
    const url = `${replica.url}/v1/models/${refs[Math.floor(random() * refs.length)]}/solve`;
    try {
      const sent = request(url, { ...options, timeout: 60_000 });
      sent.on('timeout', () => sent.destroy(new Error('no answer')));
      const [response] = await once(sent.end(JSON.stringify({ parameters: point })), 'response');
      const answer = await json(response);
      if (response.statusCode !== 200) tally.failed.push(answer.detail);
      else if (isRight(answer, point)) tally.right++;
      else tally.wrong.push(JSON.stringify({ point, answer }));
    } catch (error) {
      if (!replica.killed) tally.failed.push(error.message);
    }
  }
  agent.destroy();
}

/** Tries a call on either replica until it gets through. */
export function persist(replicas, call) {
  let tries = 0;
  return until(() => call(replicas[tries++ % replicas.length]).catch(() => sleep(250)));
}

/** Submits jobs, each when the last has ended. `nextForce` tells them apart. */
export async function keepTraining(replicas, nextForce, accepted, signal) {
  while (!signal.aborted) {
    const force = nextForce();
    const key = { 'idempotency-key': `force ${force}` };
    const { id } = await persist(replicas, (api) => api.submit(loadedSprings(force), key));
    accepted.push({ id, force });
    await waitFor(replicas, id, signal);
  }
}
