import { closed } from '@ritz/model';
import { ProblemDocument, TrainingOptions } from '@ritz/problem/document';
import Type, { type Static } from 'typebox';
import { Bytes } from './responses.ts';

export const Submission = Type.Object(
  {
    problem: Type.Optional(
      Type.Union([ProblemDocument, Type.String()], {
        description: 'The problem document: an object, or YAML text.',
      }),
    ),
    files: Type.Optional(
      Type.Record(Type.String(), Type.String(), {
        description: 'The text of each file that `problem` names.',
      }),
    ),
    example: Type.Optional(
      Type.String({ description: 'In place of `problem`: the name of a built-in one.' }),
    ),
    training: Type.Optional(TrainingOptions),
  },
  closed,
);
export type Submission = Static<typeof Submission>;

/** It describes the parts; `readParts` reads them, so Fastify has no body to hold against it. */
export const SubmissionParts = Type.Object(
  { problem: Type.Optional(Bytes) },
  {
    additionalProperties: Bytes,
    description:
      'The document is in the part `problem`. Every other part is a file, known by its file name.',
  },
);
