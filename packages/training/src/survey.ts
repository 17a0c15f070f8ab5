import type { Parameter } from '@ritz/expression';
import type { Problem } from '@ritz/problem';
import { namesOfOutputs } from './expressions.ts';
import { chooseCut } from './local/cutting.ts';
import type { Reduction } from './reductor.ts';
import { reductorOf } from './reductors.ts';

/** What training would work with. */
export type Survey = Reduction['facts'] & {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly outputs: readonly string[];
  readonly warnings: readonly string[];
};

/** Takes the steps of training that come before the first snapshot, and refuses what they refuse. */
export function survey(problem: Problem): Survey {
  const { name, parameters, warnings = [] } = problem;
  const reduction = reductorOf(problem).start(problem);
  const { facts, unproved, warnings: own = [] } = reduction;
  const { maxCells } = problem.training;
  const willCut = maxCells > 1 && chooseCut(parameters, reduction.changes?.() ?? []);
  const next = willCut ? `. Training will look for a proof in up to ${maxCells} cells` : '';
  const doubts = unproved ? [`one model's bounds would be only estimates: ${unproved}${next}`] : [];
  return {
    name,
    parameters,
    outputs: namesOfOutputs(problem),
    ...facts,
    warnings: [...warnings, ...doubts, ...own],
  };
}
