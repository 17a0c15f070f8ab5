import { createRequire } from 'node:module';
import type * as Dense from 'ml-matrix';

/** ml-matrix, loaded at its first use so that no plain query waits for it. */
export function dense(): typeof Dense {
  return createRequire(import.meta.url)('ml-matrix') as typeof Dense;
}
