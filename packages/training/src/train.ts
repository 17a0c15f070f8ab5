import type { Progress } from '@ritz/model';
import type { Problem } from '@ritz/problem';
import { joinCells, type Trained } from './local/join.ts';
import { planCells, WHOLE, type Plan, type Verdict } from './local/plan.ts';
import { trainCell, type Cell, type RunOptions } from './train-cell.ts';

/**
 * Builds a reduced model, which does not depend on the number of threads. It blocks until it is done,
 * and throws an InputError for a problem that has none.
 */
export function train(
  problem: Problem,
  report: (progress: Progress) => void = () => {},
  options: RunOptions = {},
): Trained {
  const verdicts = new Map<string, Verdict>();
  const cells = new Map<string, Cell | undefined>();
  const replan = (): Plan => planCells(problem.parameters, problem.training.maxCells, verdicts);
  let plan = replan();
  for (; plan.open.length > 0; plan = replan()) {
    const [order] = plan.open;
    const isWhole = order.key === WHOLE;
    if (!isWhole) report(plan.progress);
    const { verdict, cell } = isWhole
      ? trainCell(problem, order, report, options)
      : trainCell(problem, order, () => {}, { threads: options.threads });
    verdicts.set(order.key, verdict);
    cells.set(order.key, cell);
  }
  if (plan.cells.length > 1) report(plan.progress);
  return joinCells(
    problem,
    plan,
    plan.cells.map(({ key }) => cells.get(key)!),
  );
}
