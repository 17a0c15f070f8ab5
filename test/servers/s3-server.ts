import { HOST } from './process.ts';

export const CREDENTIALS = { accessKeyId: 'ritz-tester', secretAccessKey: 'testing' };

/** A running S3 server. Its bucket does not exist until `S3Store` creates it. */
export interface S3Server {
  readonly endpoint: string;
  readonly bucket: string;
  readonly region: string;
  readonly credentials: typeof CREDENTIALS;
  /** The same settings, for a child process. */
  readonly env: Record<string, string>;
  stop(): Promise<void>;
}

export function s3Server(port: number, stop: () => Promise<void>): S3Server {
  const [endpoint, bucket, region] = [`http://${HOST}:${port}`, 'ritz-test', 'us-east-1'];
  const env = {
    S3_BUCKET: bucket,
    S3_ENDPOINT: endpoint,
    AWS_REGION: region,
    AWS_ACCESS_KEY_ID: CREDENTIALS.accessKeyId,
    AWS_SECRET_ACCESS_KEY: CREDENTIALS.secretAccessKey,
    AWS_EC2_METADATA_DISABLED: 'true',
  };
  return { endpoint, bucket, region, credentials: CREDENTIALS, env, stop };
}
