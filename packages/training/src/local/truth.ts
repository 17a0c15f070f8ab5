import type { FieldSection } from '@ritz/model';
import { cellsOf, fieldOf, openSurrogate, type LocalModel } from '@ritz/online';
import type { Problem } from '@ritz/problem';
import { Answers } from '@ritz/studies';
import type { Truth } from '../reductor.ts';
import { reductorOf } from '../reductors.ts';
import { within } from './within.ts';

/** Each cell measures the state's error in its own norm. Only the last one's solver is kept. */
export function localTruth(
  problem: Problem,
  trained: { id: string; model: LocalModel; field: FieldSection },
): Truth {
  const { tree, models } = cellsOf(trained.model);
  let last: { cell: number; size: number; truth: Truth } | undefined;
  return (point, query) => {
    const cell = tree.cellAt(point);
    if (last?.cell !== cell) {
      const [model, field] = [models[cell], fieldOf(trained.field, cell)];
      const answers = new Answers(trained.id, openSurrogate(model));
      const own = within(problem, tree.cells[cell]);
      const truth = reductorOf(problem).truth(own, { answers, model, field });
      last = { cell, size: answers.surrogate.size, truth };
    }
    return last.truth(point, { ...query, size: Math.min(query.size ?? Infinity, last.size) });
  };
}
