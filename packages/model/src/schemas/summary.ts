import { LABELS } from '@ritz/schema';
import Type, { type Static } from 'typebox';
import { Guarantee, Point } from './query.ts';

export const ParameterRange = Type.Object({
  name: Type.String(),
  min: Type.Number(),
  max: Type.Number(),
  scale: Type.Enum(['linear', 'log']),
  default: Type.Optional(Type.Number({ description: 'Its value in a query that leaves it out.' })),
  ...LABELS,
});

/** The document's words about the model and its outputs. */
export const MODEL_LABELS = {
  description: Type.Optional(Type.String({ maxLength: 10_000 })),
  outputDetails: Type.Optional(
    Type.Record(Type.String(), Type.Object(LABELS), {
      description: 'By name, for the outputs that have any.',
    }),
  ),
};

export const GreedyStep = Type.Object({
  size: Type.Integer(),
  bound: Type.Number({
    description: 'The largest relative bound found over the training samples.',
  }),
});
export type GreedyStep = Static<typeof GreedyStep>;

export const TrainingRecord = Type.Object({
  seconds: Type.Number({ description: 'From matrices in memory to the finished model.' }),
  converged: Type.Boolean({ description: 'Whether `tolerance` was met, on fresh points too.' }),
  tolerance: Type.Number(),
  samples: Type.Integer({
    description: 'Training samples, with the fresh points that joined them.',
  }),
  history: Type.Array(GreedyStep),
  warnings: Type.Array(Type.String()),
});
export type TrainingRecord = Static<typeof TrainingRecord>;

export const ModelSummary = Type.Object({
  id: Type.String(),
  name: Type.String(),
  kind: Type.String({
    description: 'The kind of model: `steady`, `transient`, `modal` or `nonlinear`.',
  }),
  producer: Type.String({ description: 'The version of Ritz that trained it.' }),
  createdAt: Type.String(),
  parameters: Type.Array(ParameterRange),
  outputs: Type.Array(Type.String()),
  ...MODEL_LABELS,
  expressions: Type.Optional(
    Type.Record(Type.String(), Type.String(), {
      description: 'The outputs that are expressions of the parameters and of earlier outputs.',
    }),
  ),
  extremes: Type.Optional(
    Type.Array(Type.String(), { description: 'The outputs that are maxima or minima.' }),
  ),
  withMeshError: Type.Optional(
    Type.Array(Type.String(), { description: 'The outputs whose answers have a `meshError`.' }),
  ),
  withoutSource: Type.Optional(
    Type.Boolean({
      description:
        'True if it was exported so. It then has no fields, and cannot be verified or retrained.',
    }),
  ),
  targets: Type.Optional(
    Type.Record(Type.String(), Point, { description: 'The target of each misfit output.' }),
  ),
  time: Type.Optional(
    Type.Object(
      {
        step: Type.Number({ description: 'The shortest step that it was trained for.' }),
        signals: Type.Array(Type.String(), {
          description: 'The parameters that may change in a run.',
        }),
      },
      { description: 'Present if the model can be simulated.' },
    ),
  ),
  size: Type.Integer({ description: 'The most greedy steps that any basis has.' }),
  cells: Type.Integer({
    description: 'The number of parts of the box that each have a basis of their own. Often 1.',
  }),
  unknowns: Type.Integer({ description: 'The size of the full problem.' }),
  guarantee: Guarantee,
  stability: Type.Object({ method: Type.String() }),
  training: TrainingRecord,
});
export type ModelSummary = Static<typeof ModelSummary>;

export const Alias = Type.Object({
  alias: Type.String(),
  model: Type.String({ description: 'The id of the model that it means.' }),
  name: Type.String({ description: "That model's name." }),
  movedAt: Type.String({ format: 'date-time' }),
});
export type Alias = Static<typeof Alias>;

export const Progress = Type.Object({
  phase: Type.String({
    description:
      '`queued`, `reading`, `refining`, `stability`, `greedy`, `validating`, `cells`, `mesh-error`, `storing`, `verifying`, `studying` or `done`.',
  }),
  fraction: Type.Number({ description: 'A rough share of the work done, from 0 to 1.' }),
  size: Type.Optional(GreedyStep.properties.size),
  bound: Type.Optional(GreedyStep.properties.bound),
  cells: Type.Optional(
    Type.Object(
      { done: Type.Integer(), of: Type.Integer() },
      { description: 'Once the box has been cut. `of` grows with each further cut.' },
    ),
  ),
  warnings: Type.Optional(
    Type.Array(Type.String(), {
      description: 'What a training knows before its first snapshot, as `ritz check` gives it.',
    }),
  ),
});
export type Progress = Static<typeof Progress>;

/** What a model that records no kind or producer is: one release wrote all of format 1. */
export const FORMAT_1 = { kind: 'steady', producer: '0.1.0' } as const;
