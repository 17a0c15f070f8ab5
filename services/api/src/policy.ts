import type { ApiKey } from './access/keys.ts';

export interface WebhookPolicy {
  /** Each is a host, with its port unless that is the scheme's own. */
  readonly hosts: readonly string[];
  readonly secret: string;
}

/** What whoever runs the server may choose. docs/reference/running.md names the setting of each. */
export interface Policy {
  /** With none, whoever reaches the port may do anything. */
  readonly keys: readonly ApiKey[];
  /** Without keys: the names, beside loopback's, by which the server may be addressed. */
  readonly allowedHosts: readonly string[];
  /** With keys: whether /umbridge needs none, since most of its clients can send none. */
  readonly umbridgeAnonymous: boolean;
  /** For each key. */
  readonly requestsPerSecond: number;
  readonly queuedJobs: number;
  readonly cacheBytes: number;
  readonly queryThreads: number;
  /** How long an optimization or a sweep may work. */
  readonly querySeconds: number;
  /** Without it, none is called. */
  readonly webhooks?: WebhookPolicy;
}

export const DEFAULT_POLICY: Policy = {
  keys: [],
  allowedHosts: [],
  umbridgeAnonymous: false,
  requestsPerSecond: 10_000,
  queuedJobs: 1000,
  cacheBytes: 512 * 2 ** 20,
  queryThreads: 4,
  querySeconds: 10,
};
