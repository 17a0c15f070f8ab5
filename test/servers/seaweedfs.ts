import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parse } from 'yaml';
import { condaHas, condaProgram } from './conda.ts';
import { freePorts, HOST, installed, launch, type ServerProcess } from './process.ts';
import { type S3Server, s3Server } from './s3-server.ts';

export const seaweedAvailable = condaHas('seaweedfs') && installed(['curl'], 'curl');

const compose = readFileSync(new URL('../../docker-compose.yml', import.meta.url), 'utf8');
const { command, healthcheck } = parse(compose).services.seaweedfs;
const PORT_FLAGS = ['s3', 'master', 'volume', 'filer'].flatMap((role) => [
  `-${role}.port`,
  `-${role}.port.grpc`,
]);

export interface SeaweedServer extends S3Server {
  /** Ends the server as a crash would, and keeps its data. */
  kill(): Promise<void>;
  /** Starts it again, on the same ports and data. */
  restart(): Promise<void>;
}

/** SeaweedFS with the flags of docker-compose.yml. It has started once that file's check passes. */
export async function startSeaweed(): Promise<SeaweedServer> {
  const folder = await mkdtemp(join(tmpdir(), 'ritz-seaweedfs-'));
  const ports = await freePorts(PORT_FLAGS.length);
  const portOf = (role: string) => ports[PORT_FLAGS.indexOf(`-${role}.port`)];
  // A flag's last value holds, so these move the server to loopback and to a folder of its own.
  const args = [
    '-logtostderr',
    ...command.trim().split(/\s+/),
    `-dir=${folder}`,
    `-ip=${HOST}`,
    `-ip.bind=${HOST}`,
    ...PORT_FLAGS.map((flag, k) => `${flag}=${ports[k]}`),
    '-s3.port.iceberg=0',
    // Each test's bucket takes volumes of its own, whose full size must fit on the disk.
    '-master.volumeSizeLimitMB=64',
  ];
  const [check, ...words] = healthcheck.test
    .slice(1)
    .map((word: string) => word.replace(':8333/', `:${portOf('s3')}/`))
    .map((word: string) => word.replace(':9333/', `:${portOf('master')}/`));
  const isHealthy = () => promisify(execFile)(check, words).then(Boolean, () => false);

  let running: ServerProcess | undefined;
  const kill = async () => running?.kill();
  const server = s3Server(portOf('s3'), async () => {
    await kill();
    await Promise.all([rm(folder, { recursive: true, force: true }), removeSockets(ports)]);
  });
  const restart = async () => {
    await kill();
    running = launch(condaProgram('weed'), args, { cwd: folder, env: server.env });
    await running.until(isHealthy, 250);
  };
  await restart().catch((error) => server.stop().then(() => Promise.reject(error)));
  return { ...server, kill, restart };
}

/** SeaweedFS leaves a socket in /tmp for each of its ports. */
async function removeSockets(ports: number[]): Promise<void> {
  const own = new RegExp(`^seaweedfs-.*-(${ports.join('|')})\\.sock$`);
  const names = (await readdir('/tmp')).filter((name) => own.test(name));
  await Promise.all(names.map((name) => rm(join('/tmp', name), { force: true })));
}
