import Type, { type TSchema } from 'typebox';
import { PROBLEM_TYPE, ProblemDetails } from '../http/problem.ts';
import { JobReply } from './job.ts';

interface Response<Content> {
  readonly description: string;
  readonly content: Content;
}

export const ModelParams = Type.Object({
  ref: Type.String({
    description: "A model's id, an alias, or a name, which means its newest model.",
  }),
});

export const Bytes = Type.Unsafe<Uint8Array>({ type: 'string', format: 'binary' });

export function json<Schema extends TSchema>(
  description: string,
  schema: Schema,
): Response<{ 'application/json': { schema: Schema } }> {
  return { description, content: { 'application/json': { schema } } };
}

const problemContent = { [PROBLEM_TYPE]: { schema: ProblemDetails } };

/** The errors that any route can give. */
export const errors = {
  '4xx': { description: 'The request is at fault.', content: problemContent },
  '5xx': {
    description: 'The server failed, or (503) lost its store or queue.',
    content: problemContent,
  },
};

export const location = { Location: Type.String({ description: 'The path of what was made.' }) };

export const jobAccepted = { 202: { ...json('The job, queued.', JobReply), headers: location } };
