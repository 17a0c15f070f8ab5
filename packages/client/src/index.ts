// `ritz/client`. It runs in browsers too, so it imports nothing of Node's.
export {
  RitzClient,
  type CallOptions,
  type ClientOptions,
  type JobOptions,
  type JobRequest,
} from './client.ts';
export { JobError, RitzError } from './errors.ts';
export type * from './types.ts';
export type { WaitOptions } from './wait.ts';
