import type { ApiKey, Policy } from '@ritz/api';
import { InputError, quote, unknownName } from '@ritz/errors';
import type { JobPolicy } from '@ritz/worker';
import { MOST_THREADS } from './arguments.ts';

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];
const MIB = 2 ** 20;
/** Node's timers hold no more than some 24 days. */
const MOST_SECONDS = 2_000_000;

interface NumberSetting<Key> {
  readonly key: Key;
  readonly min: number;
  readonly max: number;
  readonly whole?: boolean;
  /** The key's units in one of the setting's. */
  readonly unit?: number;
}

const API_NUMBERS = {
  RITZ_RATE_LIMIT: { key: 'requestsPerSecond', min: 1, max: 1e9 },
  RITZ_QUEUE_LIMIT: { key: 'queuedJobs', min: 1, max: 1e6, whole: true },
  RITZ_CACHE_MIB: { key: 'cacheBytes', min: 1, max: 1e7, whole: true, unit: MIB },
  RITZ_QUERY_THREADS: { key: 'queryThreads', min: 1, max: 256, whole: true },
  RITZ_QUERY_SECONDS: { key: 'querySeconds', min: 0.01, max: 3600 },
} as const satisfies Record<string, NumberSetting<keyof Policy>>;

const JOB_NUMBERS = {
  RITZ_JOB_SECONDS: { key: 'jobSeconds', min: 1, max: MOST_SECONDS },
  RITZ_JOB_MIB: { key: 'jobBytes', min: 64, max: 1e7, whole: true, unit: MIB },
  RITZ_JOB_THREADS: { key: 'jobThreads', min: 1, max: MOST_THREADS, whole: true },
  RITZ_CHECKPOINT_SECONDS: { key: 'checkpointSeconds', min: 0, max: MOST_SECONDS },
  RITZ_KEEP_JOBS_DAYS: { key: 'keepSeconds', min: 0, max: 36_500, unit: 86_400 },
} as const satisfies Record<string, NumberSetting<keyof JobPolicy>>;

const NAMES = [
  ...['RITZ_LOG_LEVEL', 'RITZ_API_KEYS', 'RITZ_API_KEY', 'RITZ_ALLOWED_HOSTS'],
  ...[
    'RITZ_UMBRIDGE_ANONYMOUS',
    'RITZ_REDIS_PASSWORD',
    'RITZ_WEBHOOK_HOSTS',
    'RITZ_WEBHOOK_SECRET',
  ],
  ...Object.keys({ ...API_NUMBERS, ...JOB_NUMBERS }),
];

/** The servers of the distributed mode. */
export interface Servers {
  readonly redisUrl: string;
  readonly s3: { readonly bucket: string; readonly endpoint?: string };
}

export interface Settings {
  readonly logLevel: string;
  /** Absent in embedded mode. */
  readonly servers?: Servers;
  readonly api: Partial<Policy> & Pick<Policy, 'keys' | 'allowedHosts'>;
  readonly jobs: Partial<JobPolicy>;
  /** For the log: what is allowed, but probably not meant. */
  readonly warnings: readonly string[];
}

/** Reads the environment, where an empty variable counts as unset. No message shows a secret. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const logLevel = env.RITZ_LOG_LEVEL || 'info';
  if (!LOG_LEVELS.includes(logLevel)) {
    throw new InputError(`RITZ_LOG_LEVEL: ${unknownName('level', logLevel, LOG_LEVELS)}`);
  }
  const keys = readKeys(env.RITZ_API_KEYS ?? '');
  const allowedHosts = readHosts(env, 'RITZ_ALLOWED_HOSTS');
  return {
    logLevel,
    servers: readServers(env),
    api: {
      keys,
      allowedHosts,
      ...readUmBridge(env),
      ...readWebhooks(env),
      ...readNumbers(env, API_NUMBERS),
    },
    jobs: readNumbers(env, JOB_NUMBERS),
    warnings: findOddities(env, keys),
  };
}

function readServers(env: NodeJS.ProcessEnv): Servers | undefined {
  const { REDIS_URL: redisUrl, S3_BUCKET: bucket, S3_ENDPOINT: endpoint } = env;
  if (!redisUrl && !bucket && !endpoint) return undefined;
  if (!redisUrl || !bucket) {
    const given = ['REDIS_URL', 'S3_BUCKET', 'S3_ENDPOINT'].find((name) => env[name]);
    throw new InputError(
      `${given} is set but ${redisUrl ? 'S3_BUCKET' : 'REDIS_URL'} is not; the distributed mode ` +
        'needs both REDIS_URL and S3_BUCKET, and the embedded mode neither',
    );
  }
  const fullRedisUrl = readRedisUrl(redisUrl, env.RITZ_REDIS_PASSWORD);
  if (endpoint) checkUrl('S3_ENDPOINT', endpoint, ['http', 'https']);
  if (!/^[\w.-]+$/.test(bucket)) {
    throw new InputError('S3_BUCKET must be the bare name of a bucket, with no scheme or path');
  }
  if (!env.AWS_ACCESS_KEY_ID !== !env.AWS_SECRET_ACCESS_KEY) {
    throw new InputError('set both AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or neither');
  }
  return { redisUrl: fullRedisUrl, s3: { bucket, endpoint: endpoint || undefined } };
}

/** Gives the URL with `password` in it, escaped. */
function readRedisUrl(text: string, password: string | undefined): string {
  const remedy = 'give a password that has signs in RITZ_REDIS_PASSWORD';
  if (text.includes('@') && (!URL.canParse(text) || !hasValidEscapes(new URL(text).password))) {
    throw new InputError(`REDIS_URL is not a valid URL; ${remedy}`);
  }
  checkUrl('REDIS_URL', text, ['redis', 'rediss']);
  const url = new URL(text);
  if (!/^(\/\d*\/?)?$/.test(url.pathname)) {
    const advice = text.includes('@') ? `; ${remedy}` : '';
    throw new InputError(`REDIS_URL: only a database's number may follow the port${advice}`);
  }
  if (!password) return text;
  if (url.password) {
    throw new InputError('RITZ_REDIS_PASSWORD is set, and REDIS_URL has a password too; drop one');
  }
  url.password = encodeURIComponent(password);
  return url.href;
}

function hasValidEscapes(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

function split(list: string): string[] {
  return list.split(/[\s,]+/).filter((item) => item !== '');
}

function readKeys(list: string): ApiKey[] {
  const keys = split(list).map((entry, index): ApiKey => {
    const [, role = 'train', secret] = /^(?:(query|train):)?([!-9;-~]+)$/.exec(entry) ?? [];
    if (secret !== undefined) return { role: role as ApiKey['role'], secret };
    throw new InputError(
      `RITZ_API_KEYS: entry ${index + 1} is none of KEY, train:KEY and query:KEY, ` +
        'where KEY is of ASCII letters, digits and signs other than ":" and ","',
    );
  });
  if (list !== '' && keys.length === 0) {
    throw new InputError('RITZ_API_KEYS holds no key; add one, or unset it');
  }
  if (new Set(keys.map(({ secret }) => secret)).size < keys.length) {
    throw new InputError('RITZ_API_KEYS holds a key twice; give each key one role');
  }
  return keys;
}

function readHosts(env: NodeJS.ProcessEnv, name: string): string[] {
  const hosts = split(env[name] ?? '');
  const wrong = hosts.find((host) => !/^[\w.:[\]-]+$/.test(host));
  if (wrong === undefined) return hosts;
  throw new InputError(`${name}: ${quote(wrong)} is not a host's name, such as ritz.example.org`);
}

function readWebhooks(env: NodeJS.ProcessEnv): Partial<Policy> {
  const hosts = readHosts(env, 'RITZ_WEBHOOK_HOSTS');
  if (hosts.length === 0) return {};
  const wrong = hosts.find((host) => !URL.canParse(`http://${host}`));
  if (wrong)
    throw new InputError(`RITZ_WEBHOOK_HOSTS: ${quote(wrong)} is neither HOST nor HOST:PORT`);
  const secret = env.RITZ_WEBHOOK_SECRET?.trim() ?? '';
  if (/^whsec_[A-Za-z\d+/]{22,}={0,2}$|^(?!whsec_).{16,}$/.test(secret))
    return { webhooks: { hosts, secret } };
  throw new InputError(
    'RITZ_WEBHOOK_HOSTS needs RITZ_WEBHOOK_SECRET: 16 characters or more, or whsec_ and as many bytes in base64',
  );
}

function readUmBridge(env: NodeJS.ProcessEnv): Partial<Policy> {
  const text = env.RITZ_UMBRIDGE_ANONYMOUS?.trim();
  if (!text) return {};
  if (/^(true|false|1|0)$/i.test(text)) return { umbridgeAnonymous: /^(true|1)$/i.test(text) };
  throw new InputError(`RITZ_UMBRIDGE_ANONYMOUS must be true or false, not ${quote(text)}`);
}

function readNumbers<Key extends string>(
  env: NodeJS.ProcessEnv,
  settings: Record<string, NumberSetting<Key>>,
): Partial<Record<Key, number>> {
  const values: Partial<Record<Key, number>> = {};
  for (const [name, { key, min, max, whole, unit = 1 }] of Object.entries(settings)) {
    const text = env[name]?.trim();
    if (!text) continue;
    const value = Number(text);
    if (!(value >= min && value <= max) || (whole && !Number.isInteger(value))) {
      const kind = whole ? 'a whole number' : 'a number';
      throw new InputError(`${name} must be ${kind} from ${min} to ${max}, not ${quote(text)}`);
    }
    values[key] = value * unit;
  }
  return values;
}

/** Kubernetes makes variables such as these for every Service whose name starts with `ritz`. */
const SERVICE_LINK = /_PORT(_|$)|_SERVICE_HOST$/;
const SHORTEST_SAFE_KEY = 16;

function findOddities(env: NodeJS.ProcessEnv, keys: readonly ApiKey[]): string[] {
  const warnings = Object.keys(env)
    .filter((name) => name.startsWith('RITZ_') && !NAMES.includes(name) && !SERVICE_LINK.test(name))
    .map((name) => unknownName('setting', name, NAMES));
  if (keys.some(({ secret }) => secret.length < SHORTEST_SAFE_KEY)) {
    warnings.push(`RITZ_API_KEYS: a key of under ${SHORTEST_SAFE_KEY} characters can be guessed`);
  }
  return warnings;
}

/** The message leaves the URL out, as it may hold a password. */
export function checkUrl(setting: string, url: string, schemes: readonly string[]): void {
  const starts = schemes.map((scheme) => `${scheme}://`);
  if (!URL.canParse(url) || !starts.some((start) => url.toLowerCase().startsWith(start))) {
    throw new InputError(`${setting} must be a URL that starts with ${starts.join(' or ')}`);
  }
}
