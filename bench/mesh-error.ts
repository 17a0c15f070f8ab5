import { boxCentre } from '@ritz/expression';
import { byParameter } from '@ritz/model';
import { answersOf } from '@ritz/operations';
import { buildSystem } from '@ritz/problem';
import { train } from '@ritz/training';
import { estimateMeshError } from '../packages/training/src/mesh/estimate.ts';
import { exampleSource } from './example-systems.ts';
import { counted, median, printTable, type Figures } from './figures.ts';

const EXAMPLES = ['wall', 'bend', 'thermal-fin', 'venturi', 'added-mass'];
const [ROUNDS, SOLVES] = [41, 1000];

/** Prints what the estimate of the mesh's error adds to a training, and to a solve. Times are the processor's. */
export async function benchmarkMeshError(): Promise<void> {
  const rows: Figures[] = [];
  for (const example of EXAMPLES) {
    const source = await exampleSource(example);
    const {
      result: { system, model },
      seconds: training,
    } = counted(() => {
      const system = buildSystem(source);
      return { system, ...train(system, undefined, { threads: 1 }) };
    });
    const {
      result: { data },
      seconds: estimate,
    } = counted(() => estimateMeshError(system));
    const centre = boxCentre(system.parameters);
    const query = { parameters: byParameter(system.parameters, (i) => centre[i]) };
    const both = [model, { ...model, meshErrors: data }].map((own) => answersOf(example, own));
    const rounds = Array.from({ length: ROUNDS }, () =>
      both.map((answers) => {
        const { seconds } = counted(() => {
          for (let k = 0; k < SOLVES; k++) answers.solve(query);
        });
        return seconds / SOLVES;
      }),
    );
    rows.push({
      example,
      'training, s': training,
      'the estimate, s': estimate,
      'a solve, µs': 1e6 * median(rounds.map(([plain]) => plain)),
      'times longer with it': median(rounds.map(([plain, estimated]) => estimated / plain)),
    });
  }
  printTable("The estimate of the mesh's error", rows);
}
