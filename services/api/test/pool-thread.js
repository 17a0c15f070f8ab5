import { threadId } from 'node:worker_threads';

const held = new Set();

export default function ({ input, id, model, started }) {
  if (model) held.add(id);
  if (id && !held.has(id)) return { lacksModel: true };
  started[0] = Date.now();
  while (input === 'spin');
  if (input === 'throw') throw new TypeError('a bug');
  return { result: { threadId, sent: model !== undefined } };
}
