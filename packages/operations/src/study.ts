// A query that runs as a job.
import { InputError } from '@ritz/errors';
import { closed } from '@ritz/model';
import Type from 'typebox';
import { allOperations, type OperationName } from './operations.ts';

const STUDIES = allOperations().filter(([, { isStudy }]) => isStudy);

export const StudyRequest = Type.Object(
  {
    ...Object.fromEntries(STUDIES.map(([name, { request }]) => [name, Type.Optional(request)])),
    enrich: Type.Optional(
      Type.Boolean({
        description:
          'With `optimize`: make the model exact along the way until the optimum is certified, ' +
          'and publish it as a new version.',
      }),
    ),
  },
  { ...closed, description: "One query's request, under the query's name." },
);

export const StudyAnswer = Type.Union(STUDIES.map(([, { answer }]) => answer));

export interface Study {
  readonly query: OperationName;
  readonly request: unknown;
  readonly enrich?: boolean;
}

/** `body` has the shape of a `StudyRequest`. */
export function readStudy({ enrich, ...body }: { readonly enrich?: boolean }): Study {
  const asked = Object.entries(body);
  if (asked.length !== 1)
    throw new InputError(`body: give one of ${STUDIES.map(([name]) => `"${name}"`).join(', ')}`);
  const [[query, request]] = asked;
  if (enrich && query !== 'optimize') throw new InputError('enrich: it goes with "optimize"');
  return { query: query as OperationName, request, ...(enrich && { enrich }) };
}
