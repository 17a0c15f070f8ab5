import { expect, it } from 'vitest';
import { readSettings } from '../src/settings.ts';

const REDIS_URL = 'redis://127.0.0.1:6379';

it('is embedded with nothing set, or only empty values', () => {
  const defaults = {
    logLevel: 'info',
    api: { keys: [], allowedHosts: [] },
    jobs: {},
    warnings: [],
  };
  expect(readSettings({})).toEqual(defaults);
  const empty = {
    REDIS_URL: '',
    S3_BUCKET: '',
    RITZ_LOG_LEVEL: '',
    RITZ_API_KEYS: '',
    RITZ_JOB_MIB: '',
  };
  expect(readSettings(empty)).toEqual(defaults);
});

it('opens UM-Bridge only when told to', () => {
  const read = (RITZ_UMBRIDGE_ANONYMOUS) =>
    readSettings({ RITZ_UMBRIDGE_ANONYMOUS }).api.umbridgeAnonymous;
  expect(['true', '1', 'False', '0', ''].map(read)).toEqual([true, true, false, false, undefined]);
  expect(() => read('no')).toThrow('must be true or false, not "no"');
});

it('reads keys, hosts and numbers, and warns of what looks like a slip', () => {
  const { api, jobs, warnings } = readSettings({
    RITZ_API_KEYS: 'a+b=, query:q,\ntrain:t',
    RITZ_ALLOWED_HOSTS: 'ritz.example.org, [::2]',
    RITZ_CACHE_MIB: '3',
    RITZ_KEEP_JOBS_DAYS: '0.5',
    RITZ_JOB_SECOND: '5',
    RITZ_API_PORT_80_TCP: 'tcp://',
  });
  expect(api).toEqual({
    keys: [
      { role: 'train', secret: 'a+b=' },
      { role: 'query', secret: 'q' },
      { role: 'train', secret: 't' },
    ],
    allowedHosts: ['ritz.example.org', '[::2]'],
    cacheBytes: 3 * 2 ** 20,
  });
  expect(jobs).toEqual({ keepSeconds: 43_200 });
  expect(warnings).toEqual([
    expect.stringContaining('did you mean "RITZ_JOB_SECONDS"'),
    expect.stringContaining('can be guessed'),
  ]);
});

it('is distributed with Redis and a bucket', () => {
  expect(readSettings({ REDIS_URL, S3_BUCKET: 'models', S3_ENDPOINT: '' }).servers).toEqual({
    redisUrl: REDIS_URL,
    s3: { bucket: 'models' },
  });
});

it.each([
  [{ REDIS_URL }, /REDIS_URL is set but S3_BUCKET is not/],
  [{ S3_BUCKET: 'models' }, /S3_BUCKET is set but REDIS_URL is not/],
  [{ S3_ENDPOINT: 'http://127.0.0.1:8333' }, /S3_ENDPOINT is set but/],
  [{ REDIS_URL: 'localhost:6379', S3_BUCKET: 'models' }, /^REDIS_URL must be a URL.*rediss:\/\/$/],
  [{ REDIS_URL, S3_BUCKET: 'models', S3_ENDPOINT: 'localhost:8333' }, /S3_ENDPOINT must be a URL/],
  [{ REDIS_URL, S3_BUCKET: 's3://models' }, /bare name/],
  [{ REDIS_URL, S3_BUCKET: 'models', AWS_ACCESS_KEY_ID: 'id' }, /both AWS_ACCESS_KEY_ID/],
  [{ REDIS_URL: `${REDIS_URL}/two`, S3_BUCKET: 'models' }, /only a database's number/],
  ...['se/cret', 'se#cret', '1/secret', 'secret%'].map((password) => [
    { REDIS_URL: `redis://a:${password}@127.0.0.1`, S3_BUCKET: 'models' },
    /^(?!.*cret).*in RITZ_REDIS_PASSWORD/,
  ]),
  [
    { REDIS_URL: 'redis://:a@127.0.0.1', RITZ_REDIS_PASSWORD: 'b', S3_BUCKET: 'models' },
    /has a password too/,
  ],
  [{ RITZ_API_KEYS: 'good,qeury:secret' }, /^(?!.*secret).*entry 2/],
  [{ RITZ_API_KEYS: 'query:' }, /entry 1/],
  [{ RITZ_API_KEYS: ' , ' }, /holds no key/],
  [{ RITZ_API_KEYS: 'query:a,a' }, /twice/],
  [{ RITZ_ALLOWED_HOSTS: 'https://ritz.example.org' }, /not a host's name/],
  [{ RITZ_JOB_MIB: '4G' }, /RITZ_JOB_MIB must be a whole number from 64/],
  [{ RITZ_QUERY_SECONDS: '0' }, /RITZ_QUERY_SECONDS must be a number/],
  [{ RITZ_LOG_LEVEL: 'warning' }, /did you mean "warn"/],
])('refuses %j', (env, message) => {
  expect(() => readSettings(env)).toThrow(message);
});

it('calls webhooks only with hosts and a secret', () => {
  const RITZ_WEBHOOK_SECRET = 's'.repeat(16);
  expect(readSettings({ RITZ_WEBHOOK_SECRET }).api.webhooks).toBeUndefined();
  expect(
    readSettings({ RITZ_WEBHOOK_SECRET, RITZ_WEBHOOK_HOSTS: 'a.test, b.test:81' }).api.webhooks
      .hosts,
  ).toEqual(['a.test', 'b.test:81']);
  expect(() => readSettings({ RITZ_WEBHOOK_HOSTS: 'a.test' })).toThrow(/needs RITZ_WEBHOOK_SECRET/);
  expect(() => readSettings({ RITZ_WEBHOOK_SECRET, RITZ_WEBHOOK_HOSTS: 'a.test:x' })).toThrow(
    /neither HOST nor/,
  );
});
