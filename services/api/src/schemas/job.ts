import { Progress, VerificationReport } from '@ritz/model';
import Type, { type Static } from 'typebox';

export const JobParams = Type.Object({ id: Type.String({ description: "The job's id." }) });

export const SubmissionHeaders = Type.Object({
  'idempotency-key': Type.Optional(
    Type.String({
      minLength: 1,
      maxLength: 255,
      description: 'Sending the same request with the same key again gives the same job.',
    }),
  ),
  'webhook-url': Type.Optional(
    Type.String({
      maxLength: 2000,
      description:
        "It is sent the job, once that has ended. Its host must be on the server's list.",
    }),
  ),
});

const time = { format: 'date-time' };

export const JobReply = Type.Object({
  id: Type.String(),
  kind: Type.Enum(['train', 'verify', 'study']),
  name: Type.Optional(Type.String({ description: 'Of the model that the job makes.' })),
  query: Type.Optional(Type.String({ description: 'What a study asks, such as `optimize`.' })),
  state: Type.Enum(['queued', 'running', 'succeeded', 'failed', 'cancelled']),
  progress: Progress,
  model: Type.Optional(
    Type.String({
      description: 'The id of the model that was made, or else is being verified or studied.',
    }),
  ),
  warnings: Type.Optional(
    Type.Array(Type.String(), {
      description: "Of a training that has succeeded: the model's `training.warnings`.",
    }),
  ),
  verification: Type.Optional(VerificationReport),
  error: Type.Optional(Type.Object({ message: Type.String() })),
  createdAt: Type.String(time),
  startedAt: Type.Optional(Type.String(time)),
  finishedAt: Type.Optional(Type.String(time)),
  webhook: Type.Optional(
    Type.Object({
      state: Type.Enum(['pending', 'delivered', 'failed']),
      tries: Type.Integer(),
      error: Type.Optional(Type.String({ description: 'Of the last try.' })),
    }),
  ),
});
export type JobReply = Static<typeof JobReply>;
