import type { ModelSummary } from '@ritz/model';
import { buildSystem } from '@ritz/problem';
import { labelsOf } from '@ritz/problem/document';
import { survey, type Survey } from '@ritz/training';
import { findProblem } from './find-problem.ts';
import { formatOutputs, formatRanges, print, printWarnings, table } from './text.ts';

export async function check(problem: string, options: { readonly json?: boolean }): Promise<void> {
  const source = await findProblem(problem);
  const { outputDetails } = labelsOf(source.document);
  const found = { ...survey(buildSystem(source)), outputDetails };
  printWarnings(found.warnings);
  print(found, options, describe);
}

function describe({ terms, ...found }: Survey & Pick<ModelSummary, 'outputDetails'>): string[] {
  return table([
    ['name', found.name],
    ['parameters', formatRanges(found.parameters)],
    ['outputs', formatOutputs(found)],
    ['unknowns', String(found.unknowns)],
    ...(terms
      ? [
          ['terms', `${terms.operator} in the operator, ${terms.load} in the load`],
          ['operator', found.symmetric ? 'symmetric' : 'not symmetric'],
        ]
      : [['operator', 'nonlinear']]),
    ['guarantee', `${found.guarantee} (stability by ${found.stability.method})`],
  ]);
}
