import type { OptimizeRequest } from '@ritz/model';
import { answersOf } from '@ritz/operations';
import { buildSystem } from '@ritz/problem';
import { train } from '@ritz/training';
import { exampleSource } from './example-systems.ts';
import { median, printTable, timed, type Figures } from './figures.ts';
import { FIN } from './optimization.ts';

const SUM = 'k1 + k2 + k3 + k4';
const CASES: Readonly<Record<string, Readonly<Record<string, OptimizeRequest>>>> = {
  'thermal-fin': { 'its design': { ...FIN, gap: 1e-4 } },
  'thermal-block': {
    'with a price on each k': { minimize: `mean + 0.03 * (${SUM})`, gap: 1e-6 },
    'with a limit on their sum': {
      minimize: 'mean',
      subjectTo: [{ expression: SUM, max: 2 }],
      gap: 1e-6,
    },
  },
};

/** Prints the times of proved optima, beside that of one local search. */
export async function benchmarkGlobal(): Promise<void> {
  const rows: Figures[] = [];
  for (const [name, requests] of Object.entries(CASES)) {
    const answers = answersOf(name, train(buildSystem(await exampleSource(name))).model);
    for (const [label, { gap, ...request }] of Object.entries(requests)) {
      const [global, local] = [{ ...request, gap, global: true }, request].map((own) =>
        Array.from({ length: 7 }, () => timed(() => answers.optimize(own))),
      );
      const [later, one] = [global, local].map((runs) => median(runs.map((run) => run.seconds)));
      const { gapMet, boxes, optimumReason } = global[0].result;
      if (!gapMet) throw new Error(`${name}: ${optimumReason}`);
      rows.push({
        Problem: `${name}, ${label}`,
        Gap: gap!.toExponential(0),
        Boxes: boxes!,
        'First call, ms': 1000 * global[0].seconds,
        'Later calls, ms': 1000 * later,
        'In local searches': later / one,
      });
    }
  }
  printTable('Proved optima (needed: 50 local searches for the fin, 2,000 ms for the block)', rows);
}
