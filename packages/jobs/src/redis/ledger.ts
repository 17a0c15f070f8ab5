import type { Redis } from 'ioredis';
import type { Job, ListOptions } from '../queue.ts';
import {
  briefly,
  type Change,
  finishedBefore,
  JOB_FORMAT,
  noticeDue,
  type Status,
  toJob,
} from '../status.ts';

const SEQUENCE = 'ritz:sequence';
const ORDER = 'ritz:jobs';
const QUEUED = 'ritz:queued';
const RUNNING = 'ritz:running';
const RESERVED = 'ritz:reserved';
const NOTICES = 'ritz:notices';
/** A place is held this long for a submitter, who may have died. */
const RESERVATION_SECONDS = 30;
/** The jobs that a listing reads at one time. */
const LIST_BATCH = 8;
const EXPIRY_PAGE = 200;
const jobKey = (id: string): string => `ritz:job:${id}`;

/** KEYS: QUEUED, RESERVED. ARGV: id, the limit. */
const RESERVE = `
local now = tonumber(redis.call('TIME')[1])
redis.call('ZREMRANGEBYSCORE', KEYS[2], '-inf', now)
if redis.call('ZSCORE', KEYS[2], ARGV[1]) then return 1 end
if redis.call('SCARD', KEYS[1]) + redis.call('ZCARD', KEYS[2]) >= tonumber(ARGV[2]) then return 0 end
redis.call('ZADD', KEYS[2], now + ${RESERVATION_SECONDS}, ARGV[1])
return 1`;

/** KEYS: the job, SEQUENCE, ORDER, QUEUED, RESERVED. ARGV: id, version, task, status. */
const CREATE = `
redis.call('ZREM', KEYS[5], ARGV[1])
if redis.call('EXISTS', KEYS[1]) == 1 then return end
redis.call('HSET', KEYS[1], 'version', ARGV[2], 'task', ARGV[3], 'status', ARGV[4])
redis.call('ZADD', KEYS[3], redis.call('INCR', KEYS[2]), ARGV[1])
redis.call('SADD', KEYS[4], ARGV[1])`;

/**
 * KEYS: the job, QUEUED, RUNNING, NOTICES. ARGV: id, the status read, the new status, its state, and
 * when its notice is due, if ever.
 * Finding the new status means that the command was sent again after a lost reply.
 */
const SWAP = `
local current = redis.call('HGET', KEYS[1], 'status')
if current == ARGV[3] then return 1 end
if current ~= ARGV[2] then return 0 end
redis.call('HSET', KEYS[1], 'status', ARGV[3])
redis.call(ARGV[4] == 'queued' and 'SADD' or 'SREM', KEYS[2], ARGV[1])
redis.call(ARGV[4] == 'running' and 'SADD' or 'SREM', KEYS[3], ARGV[1])
if ARGV[5] == '' then redis.call('ZREM', KEYS[4], ARGV[1])
else redis.call('ZADD', KEYS[4], ARGV[5], ARGV[1]) end
return 1`;

/**
 * The jobs as callers see them. BullMQ only delivers: it has no cancelled state and no stable
 * order, and its keys are not ours to keep readable.
 */
export class Ledger<Task, Progress, Result> {
  readonly #redis: Redis;

  constructor(redis: Redis) {
    this.#redis = redis;
  }

  /** Holds a place among the waiting jobs until `create`. Gives false if there is none. */
  async reserve(id: string, mostQueued: number): Promise<boolean> {
    return (await this.#redis.eval(RESERVE, 2, QUEUED, RESERVED, id, mostQueued)) === 1;
  }

  /** Does nothing if the job is there already. */
  async create(id: string, task: Task, status: Status<Progress, Result>): Promise<void> {
    const keys = [jobKey(id), SEQUENCE, ORDER, QUEUED, RESERVED];
    const values = [id, JOB_FORMAT, JSON.stringify(task), JSON.stringify(status)];
    await this.#redis.eval(CREATE, keys.length, ...keys, ...values);
  }

  async get(id: string): Promise<Job<Task, Progress, Result> | undefined> {
    const [task, status] = await this.#read(id, 'task', 'status');
    if (!task || !status) return undefined;
    return toJob(id, JSON.parse(task) as Task, JSON.parse(status) as Status<Progress, Result>);
  }

  /** Applies `change` atomically: it is tried afresh if someone else writes in between. */
  async update(
    id: string,
    change: Change<Progress, Result>,
  ): Promise<Status<Progress, Result> | undefined> {
    const keys = [jobKey(id), QUEUED, RUNNING, NOTICES];
    for (;;) {
      const [before] = await this.#read(id, 'status');
      if (!before) return undefined;
      const status = change(JSON.parse(before) as Status<Progress, Result>);
      const after = JSON.stringify(status);
      if (after === before) return status;
      const values = [id, before, after, status.state, noticeDue(status) ?? ''];
      if (await this.#redis.eval(SWAP, keys.length, ...keys, ...values)) return status;
    }
  }

  /** The newest jobs whose number is less than `below`. */
  async list(
    below: number,
    { limit, brief }: ListOptions<Result>,
  ): Promise<{ items: Job<Task, Progress, Result>[]; next?: string }> {
    const range = [ORDER, `(${below}`, '-inf'] as const;
    // Ids and numbers alternate. One job more than asked for shows whether any follow.
    const found = await this.#redis.zrevrangebyscore(...range, 'WITHSCORES', 'LIMIT', 0, limit + 1);
    const flat = found.flat();
    const ids = flat.filter((_, index) => index % 2 === 0);
    const items: Job<Task, Progress, Result>[] = [];
    for (let k = 0; k < limit; k += LIST_BATCH) {
      const batch = ids.slice(k, Math.min(k + LIST_BATCH, limit));
      for (const job of await Promise.all(batch.map((id) => this.get(id)))) {
        if (job) items.push(briefly(job, brief));
      }
    }
    const next = ids.length > limit ? String(flat[2 * limit - 1]) : undefined;
    return { items, next };
  }

  /** Removes the jobs that finished before `time`, but for those that `isNeeded`. */
  async expire(time: Date, isNeeded: (id: string) => Promise<boolean>): Promise<number> {
    let removed = 0;
    for (let above = '-inf'; ;) {
      const range = [ORDER, above, '+inf', 'WITHSCORES', 'LIMIT', 0, EXPIRY_PAGE] as const;
      const found = (await this.#redis.zrangebyscore(...range)).flat();
      if (found.length === 0) return removed;
      above = `(${found.at(-1)}`;
      for (const id of found.filter((_, index) => index % 2 === 0)) {
        const [text] = await this.#read(id, 'status');
        if (!text) continue;
        const status = JSON.parse(text) as Status<Progress, Result>;
        if (new Date(status.createdAt) >= time) return removed;
        if (!finishedBefore(status, time) || (await isNeeded(id))) continue;
        await this.#redis.multi().del(jobKey(id)).zrem(ORDER, id).zrem(NOTICES, id).exec();
        removed++;
      }
    }
  }

  dueNotices(most: number): Promise<string[]> {
    return this.#redis.zrangebyscore(NOTICES, '-inf', Date.now(), 'LIMIT', 0, most);
  }

  async counts(): Promise<{ queued: number; running: number }> {
    const [queued, running] = await Promise.all([
      this.#redis.scard(QUEUED),
      this.#redis.scard(RUNNING),
    ]);
    return { queued, running };
  }

  async #read(id: string, ...fields: string[]): Promise<(string | null)[]> {
    const [version, ...values] = await this.#redis.hmget(jobKey(id), 'version', ...fields);
    if (Number(version) > JOB_FORMAT) {
      throw new Error(`job ${id} has format ${version}, which needs a newer release of Ritz`);
    }
    return values;
  }
}
