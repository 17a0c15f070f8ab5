// One measurement of one example, printed as JSON. bench/examples.ts starts it. Times are the
// processor's, on one thread.
import { modelSize, type ReducedModel } from '@ritz/online';
import { buildSystem, type ProblemSource } from '@ritz/problem';
import { train } from '@ritz/training';
import { exampleSource } from './example-systems.ts';
import { counted, peakMegabytes, type Figures } from './figures.ts';

const GROWTH = 10;

function training(source: ProblemSource): Figures {
  const { result, seconds } = counted(() => {
    const system = buildSystem(source);
    return { system, ...train(system, undefined, { threads: 1 }) };
  });
  const { system, model } = result;
  return {
    unknowns: system.unknowns,
    terms: system.operator.length,
    N: modelSize(model as ReducedModel),
    converged: model.training.converged ? 'yes' : 'no',
    seconds,
    'peak MB': peakMegabytes(),
  };
}

/** Graded corners and curves do not grow with `size`, so the right one is found by trial. */
function growth(source: ProblemSource): Figures {
  const { document } = source;
  const build = (mesh = document.mesh, geometry = document.geometry!): [number, number] => {
    const { result, seconds } = counted(() =>
      buildSystem({ ...source, document: { ...document, geometry, mesh } }),
    );
    return [result.unknowns, seconds];
  };
  // The first run also warms the compiler.
  const [unknowns] = build();
  const { extrude } = document.geometry!;
  const layers = extrude?.map((layer) => ({ ...layer, cells: undefined }));
  let [size, found] = [(document.mesh?.size ?? 0.2) / 2, [0, 0]];
  for (let trial = 0; trial < 5 && Math.abs(found[0] / unknowns - GROWTH) > 1; trial++) {
    if (trial > 0) size *= (found[0] / (GROWTH * unknowns)) ** (extrude ? 0.4 : 0.65);
    found = build({ ...document.mesh, size }, { ...document.geometry!, extrude: layers });
  }
  const [, seconds] = build();
  return {
    unknowns,
    seconds,
    'more unknowns': found[0],
    'their seconds': found[1],
    'ratio of unknowns': found[0] / unknowns,
    'ratio of times': found[1] / seconds,
  };
}

const [task, example] = process.argv.slice(2);
const source = await exampleSource(example);
console.log(JSON.stringify((task === 'train' ? training : growth)(source)));
