import { hash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

/** `train` may also do all that `query` may. */
export type Role = 'query' | 'train';

export interface ApiKey {
  readonly role: Role;
  readonly secret: string;
}

const BEARER = /^bearer +(\S+)$/i;

export function presentedKey(headers: IncomingHttpHeaders): string | undefined {
  return BEARER.exec(headers.authorization ?? '')?.[1] ?? headers['x-api-key']?.toString();
}

/**
 * Gives a function that finds the key with a secret. It compares digests, and with every key, so
 * its time tells nothing of any key's length, content or place.
 */
export function keyFinder<Key extends ApiKey>(
  keys: readonly Key[],
): (secret: string) => Key | undefined {
  const digests = keys.map(({ secret }) => hash('sha256', secret, 'buffer'));
  return (secret) => {
    const digest = hash('sha256', secret, 'buffer');
    let found: Key | undefined;
    for (let k = 0; k < keys.length; k++) if (timingSafeEqual(digest, digests[k])) found = keys[k];
    return found;
  };
}
