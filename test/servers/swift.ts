import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { answers, freePorts, HOST, installed, launch } from './process.ts';
import { CREDENTIALS, type S3Server, s3Server } from './s3-server.ts';

const BACKENDS = ['account', 'container', 'object'];
const ROLES = [...BACKENDS, 'proxy'];
/** Debian's, which has Swift's modules whatever other Python is on the PATH. */
const PYTHON = '/usr/bin/python3';

export const swiftAvailable = installed(
  [...ROLES.map((role) => `swift-${role}-server`), 'memcached'],
  'swift swift-proxy swift-account swift-container swift-object memcached',
);

/** Arguments: the folder, then `role:port` for each ring, which has one replica on one device. */
const BUILD_RINGS = `
import array, sys
from swift.common.ring import RingData
for role, port in (ring.split(':') for ring in sys.argv[2:]):
    device = dict(id=0, region=1, zone=1, weight=1, ip='${HOST}', port=int(port), device='disk')
    RingData([array.array('H', [0, 0])], [device], 31).save(f'{sys.argv[1]}/{role}.ring.gz')`;

export interface SwiftServer extends S3Server {
  /** Ends the server that clients talk to as a crash would, and keeps the data. */
  kill(): Promise<void>;
  restart(): Promise<void>;
}

/** A real S3 server: OpenStack Swift with its s3api middleware. It takes some seconds to start. */
export async function startSwift(): Promise<SwiftServer> {
  const folder = await mkdtemp(join(tmpdir(), 'ritz-swift-'));
  const [cachePort, ...ports] = await freePorts(1 + ROLES.length);
  const user = userInfo().username;
  const servers = [launch('memcached', ['-l', HOST, '-p', `${cachePort}`, '-U', '0', '-u', user])];
  const stop = async () => {
    await Promise.all(servers.map((server) => server.kill()));
    await rm(folder, { recursive: true, force: true });
  };
  const start = async (index: number) => {
    const role = ROLES[index];
    const server = launch(`swift-${role}-server`, [join(folder, `${role}.conf`), '--verbose']);
    servers[index + 1] = server;
    await server.until(() => answers(ports[index], 'OPTIONS / HTTP/1.0\r\n\r\n', 'HTTP/'));
  };
  try {
    await mkdir(join(folder, 'devices', 'disk'), { recursive: true });
    const rings = BACKENDS.map((role, index) => `${role}:${ports[index]}`);
    await promisify(execFile)(PYTHON, ['-c', BUILD_RINGS, folder, ...rings]);
    for (const [index, role] of ROLES.entries()) {
      const path = join(folder, `${role}.conf`);
      const pipeline = role === 'proxy' ? proxyPipeline(cachePort) : backendPipeline(role);
      await writeFile(path, defaults(folder, ports[index], user) + pipeline);
    }
    await servers[0].until(() => answers(cachePort, 'version\r\n', 'VERSION'));
    await Promise.all(ROLES.map((_, index) => start(index)));
  } catch (error) {
    await stop();
    throw error;
  }
  const kill = () => servers.at(-1)!.kill();
  const restart = () => kill().then(() => start(ROLES.indexOf('proxy')));
  return { ...s3Server(ports.at(-1)!, stop), kill, restart };
}

/** With no workers, each server is one process. */
function defaults(folder: string, port: number, user: string): string {
  return `[DEFAULT]
bind_ip = ${HOST}
bind_port = ${port}
workers = 0
user = ${user}
swift_dir = ${folder}
devices = ${folder}/devices
mount_check = false
disable_fallocate = true
log_level = WARNING
`;
}

function backendPipeline(role: string): string {
  return `[pipeline:main]
pipeline = ${role}-server
[app:${role}-server]
use = egg:swift#${role}
`;
}

function proxyPipeline(cachePort: number): string {
  const user = CREDENTIALS.accessKeyId.replace(':', '_');
  return `[pipeline:main]
pipeline = catch_errors proxy-logging cache s3api tempauth slo proxy-logging proxy-server
[app:proxy-server]
use = egg:swift#proxy
account_autocreate = true
[filter:catch_errors]
use = egg:swift#catch_errors
[filter:proxy-logging]
use = egg:swift#proxy_logging
[filter:cache]
use = egg:swift#memcache
memcache_servers = ${HOST}:${cachePort}
[filter:s3api]
use = egg:swift#s3api
[filter:tempauth]
use = egg:swift#tempauth
user_${user} = ${CREDENTIALS.secretAccessKey} .admin
[filter:slo]
use = egg:swift#slo
`;
}
