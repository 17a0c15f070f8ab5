import { STATUS_CODES } from 'node:http';
import Type, { type Static } from 'typebox';

export const PROBLEM_TYPE = 'application/problem+json';

/** An error as RFC 9457 has it. */
export const ProblemDetails = Type.Object({
  type: Type.String({ description: '`about:blank`: the status is the kind of fault.' }),
  title: Type.String(),
  status: Type.Integer(),
  detail: Type.String({ description: 'The field (or the file and line), cause and remedy.' }),
});
export type ProblemDetails = Static<typeof ProblemDetails>;

export function problem(status: number, detail: string): ProblemDetails {
  return { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, detail };
}

/** A refusal with a status of its own. An `InputError` needs none: it is 422. */
export class HttpError extends Error {
  override readonly name: string = 'HttpError';

  constructor(
    readonly status: number,
    detail: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(detail);
  }
}

export function busy(cause: string): HttpError {
  return new HttpError(503, `the server is busy: ${cause}; try again shortly`);
}
