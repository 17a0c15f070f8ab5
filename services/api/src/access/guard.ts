import type { FastifyInstance, FastifyRequest } from 'fastify';
import { HttpError } from '../http/problem.ts';
import type { Policy } from '../policy.ts';
import { hostChecker } from './hosts.ts';
import { keyFinder, presentedKey, type Role } from './keys.ts';
import { TokenBucket } from './token-bucket.ts';

/** What a route asks of its caller, on a server with keys. */
export type Access = 'public' | Role;

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Default: `train`, so that a route is never open by oversight. */
    access?: Access;
  }
}

/** Gives `access` to each route of this group that has no `config.access` of its own. */
export function grantAccess(group: FastifyInstance, access: Access): void {
  group.addHook('onRoute', (route) => {
    route.config = { access, ...route.config };
  });
}

/** Checks every request before its body is read. A refusal is an `HttpError`. */
export function addGuard(app: FastifyInstance, policy: Policy): void {
  const checkHost = hostChecker(policy.allowedHosts);
  const check =
    policy.keys.length > 0 ? keyChecker(policy) : ({ raw }: FastifyRequest) => checkHost(raw);
  app.addHook('onRequest', (request, _reply, done) => {
    check(request);
    done();
  });
}

function keyChecker({ keys, requestsPerSecond }: Policy): (request: FastifyRequest) => void {
  const find = keyFinder(keys.map((key) => ({ ...key, rate: new TokenBucket(requestsPerSecond) })));
  return (request) => {
    const { access = request.is404 ? 'public' : 'train' } = request.routeOptions.config;
    if (access === 'public') return;
    const secret = presentedKey(request.headers);
    const key = secret === undefined ? undefined : find(secret);
    if (!key) {
      const fault = secret === undefined ? 'this server needs an API key' : 'the key is not known';
      throw new HttpError(401, `Authorization: ${fault}; send "Authorization: Bearer KEY"`, {
        'www-authenticate': 'Bearer',
      });
    }
    if (access === 'train' && key.role !== 'train') {
      throw new HttpError(
        403,
        'Authorization: this key may only query; use one with the train role',
      );
    }
    if (!key.rate.take()) {
      throw new HttpError(
        429,
        `this key is over its limit of ${requestsPerSecond} requests a second; ` +
          'slow down, or send many points in one sweep',
        { 'retry-after': '1' },
      );
    }
  };
}
