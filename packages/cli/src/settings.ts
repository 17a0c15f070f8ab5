import { InputError, unknownName } from '@ritz/input';

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'];

/** The servers of the distributed mode. */
export interface Servers {
  readonly redisUrl: string;
  readonly s3: { readonly bucket: string; readonly endpoint?: string };
}

export interface Settings {
  readonly logLevel: string;
  /** Absent in embedded mode. */
  readonly servers?: Servers;
}

/** Reads the environment, where an empty variable counts as unset. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const logLevel = env.RITZ_LOG_LEVEL || 'info';
  if (!LOG_LEVELS.includes(logLevel)) {
    throw new InputError(`RITZ_LOG_LEVEL: ${unknownName('level', logLevel, LOG_LEVELS)}`);
  }
  const { REDIS_URL: redisUrl, S3_BUCKET: bucket, S3_ENDPOINT: endpoint } = env;
  if (!redisUrl && !bucket && !endpoint) return { logLevel };
  if (!redisUrl || !bucket) {
    const given = ['REDIS_URL', 'S3_BUCKET', 'S3_ENDPOINT'].find((name) => env[name]);
    throw new InputError(
      `${given} is set but ${redisUrl ? 'S3_BUCKET' : 'REDIS_URL'} is not; the distributed mode ` +
        'needs both REDIS_URL and S3_BUCKET, and the embedded mode neither',
    );
  }
  checkUrl('REDIS_URL', redisUrl, ['redis', 'rediss']);
  if (endpoint) checkUrl('S3_ENDPOINT', endpoint, ['http', 'https']);
  return { logLevel, servers: { redisUrl, s3: { bucket, endpoint: endpoint || undefined } } };
}

/** The message leaves the URL out, as it may hold a password. */
export function checkUrl(setting: string, url: string, schemes: readonly string[]): void {
  const starts = schemes.map((scheme) => `${scheme}://`);
  if (!URL.canParse(url) || !starts.some((start) => url.toLowerCase().startsWith(start))) {
    throw new InputError(`${setting} must be a URL that starts with ${starts.join(' or ')}`);
  }
}
