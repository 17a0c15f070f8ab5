// Gmsh, CalculiX and FreeFEM, which write files for the tests and give answers to compare with.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installed } from './process.ts';

const PEERS = {
  gmsh: { command: 'gmsh', debian: 'gmsh', input: 'job.geo', flags: ['-3', '-v', '1', 'job.geo'] },
  calculix: { command: 'ccx', debian: 'calculix-ccx', input: 'job.inp', flags: ['job'] },
  freefem: {
    command: 'FreeFem++-nw',
    debian: 'freefem++',
    input: 'job.edp',
    flags: ['-v', '0', 'job.edp'],
  },
};
type Peer = keyof typeof PEERS;

/** For `describe.skipIf`. Without one of them it says so, and in CI it throws. */
export function hasPeers(...peers: Peer[]): boolean {
  return peers.every((peer) => installed([PEERS[peer].command], PEERS[peer].debian));
}

/** Runs a program on a script in `folder`, where its files are named `job.*`. Gives what it printed. */
export function runPeer(peer: Peer, folder: string, script: string, ...more: string[]): string {
  const { command, input, flags } = PEERS[peer];
  writeFileSync(join(folder, input), `${script}\n`);
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  const printed = execFileSync(command, [...flags, ...more], {
    cwd: folder,
    env,
    encoding: 'utf8',
    timeout: 120_000,
  });
  // CalculiX can end with status 0 after an error.
  if (printed.includes('*ERROR')) throw new Error(printed);
  return printed;
}
