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

/** With so many terms, and terms times unknowns, the steps before a box's first snapshot take several seconds. */
const DEAR = { terms: 50, inAll: 1e6 };

/** Takes the steps of training that come before the first snapshot, and refuses what they refuse. */
export function survey(problem: Problem): Survey {
  const reduction = reductorOf(problem).start(problem);
  return {
    name: problem.name,
    parameters: problem.parameters,
    outputs: namesOfOutputs(problem),
    ...reduction.facts,
    warnings: earlyWarnings(problem, reduction),
  };
}

/** What is known of the whole box before the first snapshot. */
export function earlyWarnings(problem: Problem, reduction: Reduction): string[] {
  const { parameters, warnings = [] } = problem;
  const { unproved, warnings: own = [] } = reduction;
  const { maxCells } = problem.training;
  const willCut = maxCells > 1 && chooseCut(parameters, reduction.changes?.() ?? []);
  const next = willCut ? `. Training will look for a proof in up to ${maxCells} cells` : '';
  const doubts = unproved ? [`one model's bounds would be only estimates: ${unproved}${next}`] : [];
  return [...warnings, ...doubts, ...own, ...(willCut ? dearCells(reduction, maxCells) : [])];
}

/** The warning that training is sure to cut the box, where each part is slow to set up. */
export function dearCells(
  reduction: Pick<Reduction, 'facts' | 'weakness' | 'excess'>,
  maxCells: number,
): string[] {
  const { unknowns, terms: { operator = 0 } = {} } = reduction.facts;
  if (operator < DEAR.terms || operator * unknowns < DEAR.inAll) return [];
  if (reduction.weakness !== 'swamped' && !((reduction.excess?.() ?? 0) > 1)) return [];
  return [
    `training will be slow: it will cut the box into as many as ${maxCells} cells, and each box that ` +
      `it tries is set up anew, with ${operator} terms and ${unknowns} unknowns. ` +
      'Narrow the ranges that move the shape, or coarsen the mesh (in a thin curved wall, with ' +
      `mesh.curveAngle: 5)${reduction.excess ? ', or leave out the frequencies' : ''}`,
  ];
}
