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
});

const time = { format: 'date-time' };

export const JobReply = Type.Object({
  id: Type.String(),
  kind: Type.Enum(['train', 'verify']),
  state: Type.Enum(['queued', 'running', 'succeeded', 'failed', 'cancelled']),
  progress: Progress,
  model: Type.Optional(
    Type.String({ description: 'The id of the model that was trained, or is being verified.' }),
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
});
export type JobReply = Static<typeof JobReply>;
