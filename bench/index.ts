// `npm run bench`, or `npm run bench -- PART...`. Each part has a process of its own, so that none
// inherits another's heap or compiled code.
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { benchmarkAdaptivity } from './adaptivity.ts';
import { benchmarkBaseline } from './baseline.ts';
import { benchmarkConsole } from './console.ts';
import { benchmarkExamples } from './examples.ts';
import { benchmarkFactorization } from './factorization.ts';
import { benchmarkFrequencies } from './frequencies.ts';
import { benchmarkGlobal } from './global.ts';
import { benchmarkGreedyVariants } from './greedy-variants.ts';
import { benchmarkHttp } from './http.ts';
import { benchmarkMeshError } from './mesh-error.ts';
import { benchmarkMillion } from './million.ts';
import { benchmarkNonlinear } from './nonlinear.ts';
import { benchmarkOptimization } from './optimization.ts';
import { benchmarkStokes } from './stokes.ts';
import { benchmarkStructures } from './structures.ts';
import { benchmarkStudies } from './studies.ts';
import { benchmarkSupremizers } from './supremizers.ts';
import { benchmarkThreads } from './threads.ts';
import { benchmarkTime } from './time.ts';
import { benchmarkTraining } from './training.ts';
import { benchmarkWorkers } from './workers.ts';

const PARTS: Readonly<Record<string, () => void | Promise<void>>> = {
  training: benchmarkTraining,
  threads: benchmarkThreads,
  baseline: benchmarkBaseline,
  million: benchmarkMillion,
  workers: benchmarkWorkers,
  factorization: benchmarkFactorization,
  http: benchmarkHttp,
  examples: benchmarkExamples,
  'mesh-error': benchmarkMeshError,
  adaptivity: benchmarkAdaptivity,
  structures: benchmarkStructures,
  time: benchmarkTime,
  frequencies: benchmarkFrequencies,
  nonlinear: benchmarkNonlinear,
  optimization: benchmarkOptimization,
  studies: benchmarkStudies,
  global: benchmarkGlobal,
  greedy: benchmarkGreedyVariants,
  console: benchmarkConsole,
  stokes: () => benchmarkStokes(['bypass-1', 'bypass-2', 'bypass-3']),
  supremizers: benchmarkSupremizers,
  control: () => benchmarkStokes(['vorticity-2d', 'dissipation-3d']),
  'large-2d': () => benchmarkStokes(['large-2d']),
  'large-3d': () => benchmarkStokes(['large-3d']),
};

const given = process.argv.slice(2);
const stray = given.find((name) => !Object.hasOwn(PARTS, name));
if (stray !== undefined) {
  console.error(`there is no part "${stray}"; the parts are ${Object.keys(PARTS).join(', ')}`);
  process.exitCode = 2;
} else if (given.length === 1) {
  await PARTS[given[0]]();
} else {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  for (const name of given.length > 0 ? given : Object.keys(PARTS))
    execFileSync(process.execPath, ['--import', 'tsx', process.argv[1], name], {
      stdio: 'inherit',
    });
}
