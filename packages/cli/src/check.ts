import { buildSystem } from '@ritz/problem';
import { survey, type Survey } from '@ritz/training';
import { findProblem } from './find-problem.ts';
import { formatRanges, print, printWarnings, table } from './text.ts';

export async function check(problem: string, options: { readonly json?: boolean }): Promise<void> {
  const found = survey(buildSystem(await findProblem(problem)));
  printWarnings(found.warnings);
  print(found, options, describe);
}

function describe({ terms, ...found }: Survey): string[] {
  return table([
    ['name', found.name],
    ['parameters', formatRanges(found.parameters)],
    ['outputs', found.outputs.join(', ')],
    ['unknowns', String(found.unknowns)],
    ['terms', `${terms.operator} in the operator, ${terms.load} in the load`],
    ['operator', found.symmetric ? 'symmetric' : 'not symmetric'],
    ['guarantee', `${found.guarantee} (stability by ${found.stability.method})`],
  ]);
}
