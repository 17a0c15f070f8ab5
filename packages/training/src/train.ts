import { MACHINE_THREADS, withThreads } from '@ritz/linalg';
import type { Progress } from '@ritz/model';
import type { Problem } from '@ritz/problem';
import type { Checkpoint } from './journal.ts';
import { joinCells, type Trained } from './local/join.ts';
import { planCells, WHOLE, type Plan, type Verdict } from './local/plan.ts';
import { trainCell, type Cell } from './train-cell.ts';

export interface RunOptions {
  /** For the step that tries the whole box. */
  readonly checkpoint?: Checkpoint;
  readonly threads?: number;
}

/**
 * Builds a reduced model, which does not depend on the number of threads. It blocks until it is done,
 * and throws an InputError for a problem that has none.
 */
export function train(
  problem: Problem,
  report: (progress: Progress) => void = () => {},
  { checkpoint, threads = MACHINE_THREADS }: RunOptions = {},
): Trained {
  const verdicts = new Map<string, Verdict>();
  const cells = new Map<string, Cell | undefined>();
  const replan = (): Plan => planCells(problem.parameters, problem.training.maxCells, verdicts);
  return withThreads(threads, () => {
    let plan = replan();
    for (; plan.open.length > 0; plan = replan()) {
      const [order] = plan.open;
      if (order.key !== WHOLE) report(plan.progress);
      const { verdict, cell } =
        order.key === WHOLE
          ? trainCell(problem, order, report, checkpoint)
          : trainCell(problem, order, () => {});
      verdicts.set(order.key, verdict);
      cells.set(order.key, cell);
    }
    if (plan.cells.length > 1) report(plan.progress);
    return joinCells(
      problem,
      plan,
      plan.cells.map(({ key }) => cells.get(key)!),
    );
  });
}
