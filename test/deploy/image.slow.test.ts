// The image's own steps and commands, as plain processes. A folder stands for each stage.
import { existsSync } from 'node:fs';
import { cp, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { temporaryFolder } from '../servers/folder.ts';
import { answers, freePorts, HOST, launch } from '../servers/process.ts';
import { startSeaweed } from '../servers/seaweedfs.ts';
import { copyCheckout, INSTALLING, outsideEnv, run } from '../support/checkout.ts';
import { clusterAvailable } from '../support/cluster.ts';
import { startService } from '../support/ritz.ts';
import { expectEnclosed, springs } from '../support/springs.ts';
import { composeAvailable, composeConfig, instructions, read, SECRETS } from './files.ts';

/** Gives the last stage: its root, working folder and variables, and its other instructions. */
async function buildImage() {
  const context = await temporaryFolder();
  const allowed = read('.dockerignore').match(/(?<=^!).*/gm);
  await copyCheckout(context, (path) => allowed.includes(path.split('/')[0]));
  const roots = {};
  let stage;
  for (const [keyword, text] of instructions) {
    const words = text.split(/ +/);
    if (keyword === 'FROM') {
      stage = { root: await temporaryFolder(), env: {} };
      roots[`--from=${words[2]}`] = stage.root;
    } else if (keyword === 'WORKDIR') {
      await mkdir((stage.cwd = join(stage.root, text)), { recursive: true });
    } else if (keyword === 'ENV') {
      Object.assign(stage.env, Object.fromEntries(words.map((word) => word.split('='))));
    } else if (keyword === 'RUN') {
      await run(['sh', '-c', text], stage.cwd, stage.env);
    } else if (keyword === 'COPY') {
      const from = words[0] in roots ? roots[words.shift()] : context;
      const to = words.pop();
      for (const path of words) {
        const target = join(stage.cwd, to, to.endsWith('/') ? path : '');
        await cp(join(from, path), target, { recursive: true, verbatimSymlinks: true });
      }
    } else {
      stage[keyword] = text.includes('[') ? JSON.parse(text.slice(text.indexOf('['))) : text;
    }
  }
  return stage;
}

it.skipIf(!clusterAvailable || !composeAvailable)(
  'builds, and runs as docker-compose.yml has it',
  INSTALLING,
  async () => {
    const image = await buildImage();
    expect(existsSync(join(image.root, 'opt/ritz/node_modules/typescript'))).toBe(false);
    const { services } = await composeConfig(SECRETS);

    const [port] = await freePorts(1);
    const [redisServer, ...options] = services.redis.command;
    const place = ['--bind', HOST, '--port', `${port}`, '--dir', await temporaryFolder()];
    const redis = launch(redisServer, [...options, ...place]);
    onTestFinished(() => redis.kill());
    await redis.until(() => answers(port, 'PING\r\n', '-NOAUTH'));
    const redisCheck = services.redis.healthcheck.test[1].replace('ping', `-p ${port} ping`);
    await run(['sh', '-c', redisCheck], image.cwd, services.redis.environment);
    const s3 = await startSeaweed();
    onTestFinished(() => s3.stop());

    const start = async ({ command = image.CMD, environment }) => {
      const REDIS_URL = environment.REDIS_URL.replace('redis:6379', `${HOST}:${port}`);
      const service = await startService([...command, '--host', HOST], {
        command: image.ENTRYPOINT.map((word) => word.replace(/^\//, `${image.root}/`)),
        cwd: image.cwd,
        env: { ...outsideEnv, ...image.env, ...environment, ...s3.env, REDIS_URL },
        key: SECRETS.RITZ_API_KEYS.replace('train:', ''),
      });
      onTestFinished(() => service.stop('SIGKILL'));
      const check = image.HEALTHCHECK.map((word) => word.replace(/http:[^']*:8080/, service.url));
      await run(check, image.cwd);
      return { ...service, check };
    };
    const [api, worker] = await Promise.all([start(services.api), start(services.worker)]);
    await api.call('GET', '/v1/models', undefined, 401, { authorization: '' });
    await api.train(springs());
    expectEnclosed(await api.solve('springs', { k: 2, m: 5 }), springs().outputs({ k: 2, m: 5 }));

    for (const service of [api, worker]) {
      expect((await service.stop('SIGTERM')).code).toBe(0);
      await expect(run(service.check, image.cwd)).rejects.toThrow();
    }
    expect(await run(['ls', '-A'], image.cwd)).toBe('');
  },
);
