import type * as Sdk from '@aws-sdk/client-s3';
import { checkKey, PAGE_SIZE } from './keys.ts';
import { type ByteRange, type KeyPage, type Store, StoreUnavailableError } from './store.ts';

export interface S3Settings {
  readonly bucket: string;
  /** The URL of a server other than Amazon's. */
  readonly endpoint?: string;
  /** Default: `AWS_REGION`, else `AWS_DEFAULT_REGION`, else `us-east-1`. */
  readonly region?: string;
  /** Default: wherever the AWS SDK finds them, the `AWS_*` variables first. */
  readonly credentials?: {
    readonly accessKeyId: string;
    readonly secretAccessKey: string;
    readonly sessionToken?: string;
  };
}

type Request<T> = (client: Sdk.S3, bucket: string) => Promise<T>;

const DEFAULT_REGION = 'us-east-1';
/** Larger objects go up in parts of this size. */
const PART_BYTES = 8 * 2 ** 20;
/** The wait for a socket counts against the connection's time limit, so a burst must not queue. */
const AGENT = { keepAlive: true, maxSockets: 512 };

/** A store in an S3 bucket, which is created if it is missing. The SDK loads on first use. */
export class S3Store implements Store {
  readonly #settings: S3Settings;
  readonly #region: string;
  /** The last write asked for, of each key that is being written. */
  readonly #writes = new Map<string, Promise<unknown>>();
  #client?: Sdk.S3;

  constructor(settings: S3Settings) {
    const { AWS_REGION, AWS_DEFAULT_REGION } = process.env;
    this.#settings = settings;
    this.#region = settings.region || AWS_REGION || AWS_DEFAULT_REGION || DEFAULT_REGION;
  }

  async put(key: string, bytes: Uint8Array): Promise<void> {
    checkKey(key);
    await this.#write(key, async (client, Bucket) => {
      const { Upload } = await import('@aws-sdk/lib-storage');
      const params = { Bucket, Key: key, Body: bytes };
      await new Upload({ client, params, partSize: PART_BYTES }).done();
    });
  }

  async get(key: string, range?: ByteRange): Promise<Uint8Array | undefined> {
    checkKey(key);
    // HTTP has no empty range: one byte is asked for, to learn whether the object exists.
    const Range = range && `bytes=${range.start}-${Math.max(range.start, range.end - 1)}`;
    return this.#use(async (client, Bucket) => {
      try {
        const { Body, ETag } = await client.getObject({ Bucket, Key: key, Range });
        const bytes = await Body!.transformToByteArray();
        // SeaweedFS answers so for a folder.
        if (ETag === '""') return undefined;
        return range ? bytes.subarray(0, Math.max(0, range.end - range.start)) : bytes;
      } catch (error) {
        if (isNamed(error, 'NoSuchKey')) return undefined;
        if (isNamed(error, 'InvalidRange')) return new Uint8Array(0);
        throw error;
      }
    });
  }

  async delete(key: string): Promise<void> {
    checkKey(key);
    await this.#write(key, (client, Bucket) => client.deleteObject({ Bucket, Key: key }));
  }

  list(prefix: string, options: { after?: string; limit?: number } = {}): Promise<KeyPage> {
    const { after, limit = PAGE_SIZE } = options;
    return this.#use(async (client, Bucket) => {
      const keys: string[] = [];
      // A server may give fewer keys than asked for, and never gives more than 1,000.
      let ContinuationToken: string | undefined;
      do {
        const page = await client.listObjectsV2({
          Bucket,
          Prefix: prefix,
          MaxKeys: Math.min(limit - keys.length, PAGE_SIZE),
          ...(ContinuationToken ? { ContinuationToken } : { StartAfter: after }),
        });
        keys.push(...(page.Contents ?? []).map(({ Key }) => Key!));
        if (!page.IsTruncated) return { keys };
        ContinuationToken = page.NextContinuationToken;
      } while (keys.length < limit && ContinuationToken);
      return { keys, next: keys.at(-1) };
    });
  }

  async check(): Promise<void> {
    await this.list('', { limit: 1 });
  }

  async close(): Promise<void> {
    this.#client?.destroy();
  }

  /**
   * Writes to one key go in turn: SeaweedFS makes each rival wait 2 s, and one that we give up on
   * still lands, after later ones. A failure ends those in line too, so none waits long on a dead store.
   */
  async #write(key: string, action: Request<unknown>): Promise<void> {
    const write = Promise.resolve(this.#writes.get(key)).then(() => this.#use(action));
    this.#writes.set(key, write);
    try {
      await write;
    } finally {
      if (this.#writes.get(key) === write) this.#writes.delete(key);
    }
  }

  async #use<T>(action: Request<T>): Promise<T> {
    const { bucket } = this.#settings;
    const client = await this.#connect();
    try {
      return await action(client, bucket).catch(async (error: unknown) => {
        if (!isNamed(error, 'NoSuchBucket')) throw error;
        await this.#createBucket(client);
        return action(client, bucket);
      });
    } catch (cause) {
      const { name, code, message } = cause as NodeJS.ErrnoException;
      const reason = `${code ?? name}: ${message}`;
      throw new StoreUnavailableError(`the S3 bucket "${bucket}" cannot be used (${reason})`, {
        cause,
      });
    }
  }

  async #connect(): Promise<Sdk.S3> {
    const { S3 } = await import('@aws-sdk/client-s3');
    const { endpoint, credentials } = this.#settings;
    return (this.#client ??= new S3({
      region: this.#region,
      credentials: credentials && { ...credentials },
      ...(endpoint ? { endpoint, forcePathStyle: true } : { followRegionRedirects: true }),
      // Many servers other than Amazon's mangle or refuse the SDK's default checksums.
      requestChecksumCalculation: 'WHEN_REQUIRED',
      responseChecksumValidation: 'WHEN_REQUIRED',
      expectContinueHeader: false,
      maxAttempts: 2,
      // Silence is limited, not duration, so a large object may take as long as it needs.
      requestHandler: {
        connectionTimeout: 2000,
        socketTimeout: 4000,
        httpAgent: AGENT,
        httpsAgent: AGENT,
      },
    }));
  }

  async #createBucket(client: Sdk.S3): Promise<void> {
    try {
      // The SDK adds the location constraint that regions other than the default need.
      await client.createBucket({ Bucket: this.#settings.bucket });
    } catch (error) {
      // Another replica was first.
      const lostRace = ['BucketAlreadyOwnedByYou', 'BucketAlreadyExists', 'OperationAborted'];
      if (!lostRace.some((name) => isNamed(error, name))) throw error;
    }
  }
}

function isNamed(error: unknown, name: string): boolean {
  return error instanceof Error && error.name === name;
}
