// What can be checked of the deployment's files with no Docker engine and no cluster.
import { createRequire } from 'node:module';
import { QueueKeys } from 'bullmq';
import { validate } from 'dockerfile-utils';
import { describe, expect, it } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { readSettings } from '../../packages/cli/src/settings.ts';
import { DELIVERY } from '../../packages/jobs/src/redis/connection.ts';
import { composeAvailable, composeConfig, instructions, read, SECRETS } from './files.ts';

it('the Dockerfile is valid, has stages, and does not run as root', () => {
  expect(validate(read('deploy/Dockerfile'))).toEqual([]);
  const last = instructions.findLastIndex(([keyword]) => keyword === 'FROM');
  expect(last).toBeGreaterThan(0);
  expect(Object.fromEntries(instructions.slice(last)).USER).toMatch(/^[1-9]\d*:/);
});

describe.skipIf(!composeAvailable)('docker-compose.yml', () => {
  it('publishes only the API, scales, and gives Ritz settings that it accepts', async () => {
    const { services, volumes } = await composeConfig({
      ...SECRETS,
      API_REPLICAS: 3,
      WORKER_REPLICAS: 5,
    });
    const { api, worker, redis, seaweedfs } = services;
    expect(Object.keys(services).filter((name) => services[name].ports)).toEqual(['api']);
    expect([api.deploy.replicas, worker.deploy.replicas]).toEqual([3, 5]);
    for (const server of [redis, seaweedfs]) {
      expect(server.healthcheck.test).not.toHaveLength(0);
      expect(volumes).toHaveProperty(server.volumes[0].split(':')[0]);
    }
    for (const { environment, depends_on } of [api, worker]) {
      const { servers, warnings } = readSettings(environment);
      expect(warnings).toEqual([]);
      for (const url of [servers.redisUrl, servers.s3.endpoint]) {
        expect(depends_on[new URL(url).hostname].condition).toBe('service_healthy');
      }
      expect(environment).toMatchObject(seaweedfs.environment);
    }
    expect(readSettings(api.environment).api.keys).toHaveLength(1);
    expect(worker.environment).not.toHaveProperty('RITZ_API_KEYS');
  });

  it.each(Object.keys(SECRETS))('has no default for %s', async (name) => {
    await expect(composeConfig({ ...SECRETS, [name]: '' })).rejects.toThrow(/set it in \.env/);
  });
});

/** Copies of `data`, each with a list in place of one of its plain values. */
function* eachSpoilt(data, path) {
  if (typeof data !== 'object') return yield [path, [[]]];
  for (const [key, value] of Object.entries(data)) {
    for (const [place, spoilt] of eachSpoilt(value, `${path}.${key}`)) {
      yield [place, Object.assign(structuredClone(data), { [key]: spoilt })];
    }
  }
}

describe('the Kubernetes manifests', () => {
  const { resources, images, replacements } = parse(read('deploy/kubernetes/kustomization.yaml'));
  const objects = resources
    .flatMap((name) => parseAllDocuments(read(`deploy/kubernetes/${name}`)))
    .map((document) => document.toJS());
  const all = (kind) => objects.filter((object) => object.kind === kind);

  it("follow Kubernetes' schemas, with no misspelt key", async () => {
    const { resolve } = createRequire(import.meta.url);
    for (const object of objects.filter(({ apiVersion }) => !apiVersion.startsWith('keda'))) {
      const { apiVersion, kind, ...content } = object;
      const Model = (await import(resolve(`kubernetes-models/${apiVersion}/${kind}`)))[kind];
      new Model(content).validate();
      // The schemas pass over keys that they do not know, so a known one is one that can be wrong.
      for (const [path, spoilt] of eachSpoilt(content, kind)) {
        expect(() => new Model(spoilt).validate(), path).toThrow();
      }
    }
  });

  it('give Ritz settings that it accepts, and probe it', () => {
    for (const { spec } of all('Deployment')) {
      const [container] = spec.template.spec.containers;
      const given = { ...all('ConfigMap')[0].data, ...SECRETS, REDIS_PASSWORD: 'a/b#c' };
      for (const { name, value } of container.env) {
        given[name] = value.replace(/\$\((\w+)\)/g, (_, other) => given[other]);
      }
      expect(readSettings(given)).toMatchObject({
        servers: { redisUrl: `redis://:a%2Fb%23c@${given.REDIS_ADDRESS}/0` },
        warnings: [],
      });
      expect(container.image).toBe(images[0].name);
      expect(spec.selector.matchLabels).toEqual(spec.template.metadata.labels);
      const [{ name, containerPort }] = container.ports;
      expect(container.args.slice(-2)).toEqual(['--port', String(containerPort)]);
      for (const probe of [container.livenessProbe, container.readinessProbe]) {
        expect(probe.httpGet).toEqual({ path: '/healthz', port: name });
      }
    }
  });

  it("route to the API, and scale the workers on the queue's own keys", () => {
    const [api, worker] = all('Deployment');
    expect(all('Service')[0].spec.selector).toEqual(api.spec.template.metadata.labels);
    expect(all('HorizontalPodAutoscaler')[0].spec.scaleTargetRef.name).toBe(api.metadata.name);
    const { scaleTargetRef, triggers, advanced } = all('ScaledObject')[0].spec;
    expect(scaleTargetRef.name).toBe(worker.metadata.name);
    expect(advanced.scalingModifiers.formula).toBe(triggers.map(({ name }) => name).join(' + '));
    const { wait, active } = new QueueKeys(DELIVERY.prefix).getKeys(DELIVERY.name);
    expect(triggers.map(({ metadata }) => metadata.listName)).toEqual([wait, active]);
    for (const { metadata } of triggers) {
      const copied = replacements.map(({ source, targets: [{ fieldPaths }] }) => [
        fieldPaths[0].split('.').at(-1),
        all('ConfigMap')[0].data[source.fieldPath.split('.').at(-1)],
      ]);
      expect(copied).toEqual(['databaseIndex', 'enableTLS'].map((key) => [key, metadata[key]]));
    }
  });
});
