import { format } from '@ritz/expression';
import type { FieldSection, GreedyStep, ModelData } from '@ritz/model';
import { LOCAL, openSurrogate, share } from '@ritz/online';
import type { Problem } from '@ritz/problem';
import { largeDeformations } from '../large-deformations.ts';
import { Sampler } from '../sampling.ts';
import type { Cell } from '../train-cell.ts';
import { wideOutputs } from '../warnings.ts';
import type { Plan } from './plan.ts';

export interface Trained {
  readonly model: ModelData;
  readonly field: FieldSection;
}

/** The model of a finished plan's cells. That of one cell is a plain model of its kind. */
export function joinCells(problem: Problem, plan: Plan, cells: readonly Cell[]): Trained {
  const { kind = 'steady', name, parameters, training: settings } = problem;
  const [{ unknowns }] = cells;
  if (cells.some((cell) => cell.unknowns !== unknowns))
    throw new Error('the cells were trained on different meshes');
  const own = [...shortfalls(cells, settings.maxCells), ...cells.flatMap((cell) => cell.warnings)];
  const training = {
    seconds: plan.seconds,
    converged: cells.every(({ missed }) => missed === undefined),
    tolerance: settings.tolerance,
    samples: cells.reduce((sum, { samples }) => sum + samples, 0),
    history: worstHistory(cells),
    warnings: [...(problem.warnings ?? []), ...new Set(own)],
  };
  const { guarantee } = cells.find((cell) => cell.guarantee !== 'rigorous') ?? cells[0];
  const common = { kind, name, parameters: [...parameters], unknowns, guarantee, training };
  const trained =
    cells.length === 1
      ? { model: { ...cells[0].data, ...common }, field: cells[0].field }
      : asLocal(common, plan, cells);
  const samples = new Sampler(parameters, settings.seed).trainingSet(settings.samples);
  // Cells that are not proved have a warning which covers all their bounds.
  if (cells.every(({ unproved }) => unproved === undefined))
    training.warnings.push(...wideOutputs(openSurrogate(trained.model), samples, training));
  if ('stiffness' in problem)
    training.warnings.push(
      ...largeDeformations(openSurrogate(trained.model), trained.field, samples),
    );
  const expressions = problem.expressions?.map((own) => ({
    ...own,
    expression: format(own.expression),
  }));
  return expressions ? { ...trained, model: { ...trained.model, expressions } } : trained;
}

function asLocal(common: ModelData, { cuts }: Plan, cells: readonly Cell[]): Trained {
  // A cell's ranges follow from the cuts.
  const data = share(cells.map(({ data, guarantee }) => ({ ...data, guarantee, parameters: [] })));
  const model = { ...common, kind: LOCAL, of: common.kind, cuts, ...data };
  const { shared, parts } = share(cells.map(({ field }) => field));
  return { model, field: { ...shared, parts } };
}

/** At each size, the largest bound of any cell. One that has stopped keeps its last. */
function worstHistory(cells: readonly Cell[]): GreedyStep[] {
  const sizes = new Set(cells.flatMap(({ history }) => history.map(({ size }) => size)));
  const boundAt = ({ history }: Cell, size: number): number =>
    history.filter((step) => step.size <= size).at(-1)?.bound ?? 0;
  return [...sizes]
    .sort((a, b) => a - b)
    .map((size) => ({ size, bound: Math.max(...cells.map((cell) => boundAt(cell, size))) }));
}

/** One warning for the cells that are not proved, and one for those that missed the tolerance. */
function shortfalls(cells: readonly Cell[], maxCells: number): string[] {
  const lastBound = ({ history }: Cell): number => history.at(-1)?.bound ?? 0;
  return (['unproved', 'missed'] as const).flatMap((fault) => {
    const faulty = cells.filter((cell) => cell[fault]).sort((a, b) => lastBound(b) - lastBound(a));
    if (faulty.length === 0) return [];
    const where = cells.length > 1 ? `in ${faulty.length} of ${cells.length} cells, ` : '';
    const lead = fault === 'unproved' ? 'the bounds are only estimates: ' : '';
    const remedy = faulty.some(({ wantsCut }) => wantsCut)
      ? `. More cells may help: training.maxCells is ${maxCells}`
      : '';
    return [where + lead + faulty[0][fault] + remedy];
  });
}
