import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox';
import type { Catalog, TaskQueue } from '@ritz/catalog';
import type { Store } from '@ritz/storage';
import type { Jobs } from './jobs.ts';
import type { Budget } from './memory/budget.ts';
import type { ModelCache } from './model-cache.ts';
import type { Policy } from './policy.ts';
import type { Pool } from './pool/pool.ts';

/** What the routes work with. */
export interface Context {
  readonly store: Store;
  readonly queue: TaskQueue;
  readonly catalog: Catalog;
  readonly models: ModelCache;
  readonly jobs: Jobs;
  readonly pool: Pool;
  /** The memory for large replies. */
  readonly replies: Budget;
  readonly policy: Policy;
  readonly examplesFolder: string;
}

/** A group of routes. Body parsers and hooks that it adds apply to it alone. */
export type Routes = FastifyPluginAsyncTypebox<Context>;
