import { toUnit } from '@ritz/expression';
import type { OptimizeRequest, Point } from '@ritz/model';
import { answersOf } from '@ritz/operations';
import { minimize } from '@ritz/optimize';
import { buildSystem, type AffineSystem } from '@ritz/problem';
import type { Answers } from '@ritz/studies';
import { train } from '@ritz/training';
import { exampleSource } from './example-systems.ts';
import { median, printTable, timed, type Figures } from './figures.ts';
import { fullMisfit } from './full-misfit.ts';

const METHODS = ['gradient', 'line-search', 'dfp', 'bfgs', 'newton'] as const;
/** A search is cut short after this long, and still gives its time for an iteration. */
const MOST_SECONDS = 10;

/** Manzoni and Pagani's starts. */
const STARTS: Readonly<Record<string, Point>> = {
  graetz: { length: 1, root_peclet: 1, angle: 0.01, phase: Math.PI / 2 },
  naca: { thickness: 0.08, camber: 0.012, angle: -Math.PI / 4 },
};

export const FIN: OptimizeRequest = {
  minimize: 'volume + 85 * bi',
  subjectTo: [{ expression: 't_root', max: 0.85 }],
};

/** Prints the times of `auto`, and each method's on the reduced and on the full model. */
export async function benchmarkOptimization(): Promise<void> {
  const automatic = [timeAuto(await trained('thermal-fin'), FIN)];
  const methods: Figures[] = [];
  for (const [name, start] of Object.entries(STARTS)) {
    const subject = await trained(name);
    automatic.push(timeAuto(subject, { minimize: 'misfit', start }));
    methods.push(...compareMethods(subject, start));
  }
  printTable('Optimization with `auto` (needed: 20, 500 and 1,000 ms)', automatic);
  printTable(`Recovering a target, by method (* cut short at ${MOST_SECONDS} s)`, methods);
}

interface Subject {
  readonly system: AffineSystem;
  readonly answers: Answers;
}

async function trained(name: string): Promise<Subject> {
  const system = buildSystem(await exampleSource(name));
  return { system, answers: answersOf(name, train(system).model) };
}

function timeAuto({ system, answers }: Subject, request: OptimizeRequest): Figures {
  const runs = Array.from({ length: 11 }, () => timed(() => answers.optimize(request)));
  const { method, iterations, parameters, certificate } = runs[0].result;
  return {
    Example: system.name,
    Method: method,
    Iterations: iterations,
    'First call, ms': 1000 * runs[0].seconds,
    'Later calls, ms': 1000 * median(runs.map(({ seconds }) => seconds)),
    'Distance to the target': request.start ? distance(system, Object.values(parameters)) : '',
    'Certified distance': certificate?.distance.toExponential(0) ?? '',
  };
}

function compareMethods({ system, answers }: Subject, start: Point): Figures[] {
  const problem = fullMisfit(system, 'misfit');
  const from = system.parameters.map((parameter) => toUnit(parameter, start[parameter.name]));
  const count = (iterations: number, status: string): string =>
    `${iterations}${status === 'converged' ? '' : '*'}`;
  return METHODS.map((method) => {
    const request = { minimize: 'misfit', start, method };
    const reduced = timed(() => answers.optimize(request, { seconds: MOST_SECONDS }));
    const deadline = performance.now() + 1000 * MOST_SECONDS;
    const isLate = (): boolean => performance.now() > deadline;
    const full = timed(() => minimize(problem, from, { method, isLate })!);
    const { iterations, status, parameters } = reduced.result;
    const fullIterations = full.result.path.length - 1;
    const [each, fullEach] = [reduced.seconds / iterations, full.seconds / fullIterations];
    return {
      Example: system.name,
      Method: method,
      Iterations: count(iterations, status),
      'Distance to the target': distance(system, Object.values(parameters)),
      'Each, ms': 1000 * each,
      'Full iterations': count(fullIterations, full.result.status),
      'Each full one, ms': 1000 * fullEach,
      'Times faster': fullEach / each,
    };
  });
}

function distance({ outputs }: AffineSystem, point: readonly number[]): string {
  const { target } = outputs.find(({ name }) => name === 'misfit')!;
  return Math.hypot(...point.map((x, i) => x - target![i])).toExponential(0);
}
