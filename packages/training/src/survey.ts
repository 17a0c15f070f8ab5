import type { Parameter } from '@ritz/expression';
import type { Problem } from '@ritz/problem';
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
  const { name, parameters, outputs, warnings = [] } = problem;
  const { facts, warnings: own = [] } = reductorOf(problem).start(problem);
  return {
    name,
    parameters,
    outputs: outputs.map((output) => output.name),
    ...facts,
    warnings: [...warnings, ...own],
  };
}
