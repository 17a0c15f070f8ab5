import { expect, it } from 'vitest';
import { readSettings } from '../src/settings.ts';

const REDIS_URL = 'redis://127.0.0.1:6379';

it('is embedded with nothing set, or only empty values', () => {
  expect(readSettings({})).toEqual({ logLevel: 'info' });
  expect(readSettings({ REDIS_URL: '', S3_BUCKET: '', RITZ_LOG_LEVEL: '' })).toEqual({
    logLevel: 'info',
  });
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
  [{ RITZ_LOG_LEVEL: 'warning' }, /did you mean "warn"/],
])('refuses %j', (env, message) => {
  expect(() => readSettings(env)).toThrow(message);
});
