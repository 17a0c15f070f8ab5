import { LABELS } from '@ritz/schema';
import Type, { type Static } from 'typebox';
import { answerHead, unanswered } from './answer.ts';
import { byName, closed } from './parts.ts';
import { OverRun, QueryOptions } from './query.ts';

const Spread = Type.Number({ minimum: 0 });
const ends = { min: Type.Number(), max: Type.Number() };

export const Distribution = Type.Object(
  {
    normal: Type.Optional(Type.Object({ mean: Type.Number(), sd: Spread }, closed)),
    lognormal: Type.Optional(
      Type.Object(
        { median: Type.Number({ exclusiveMinimum: 0 }), sigma: Spread },
        { ...closed, description: '`sigma` is the standard deviation of the natural logarithm.' },
      ),
    ),
    uniform: Type.Optional(Type.Object(ends, closed)),
    triangular: Type.Optional(Type.Object({ ...ends, mode: Type.Number() }, closed)),
  },
  { ...closed, minProperties: 1, maxProperties: 1 },
);
export type Distribution = Static<typeof Distribution>;

export const UncertaintyRequest = Type.Object(
  {
    parameters: Type.Record(Type.String(), Type.Union([Type.Number(), Distribution]), {
      description: 'For each parameter a number, or a distribution independent of the others.',
    }),
    samples: Type.Optional(
      Type.Integer({ minimum: 32, maximum: 100_000_000, description: 'Default: 10,000.' }),
    ),
    seed: Type.Optional(Type.Integer({ minimum: 0, maximum: 2 ** 47, description: 'Default: 1.' })),
    sobol: Type.Optional(
      Type.Boolean({
        description:
          'Also give Sobol indices. With d distributions, that takes d + 2 times the work.',
      }),
    ),
    quantiles: Type.Optional(
      Type.Array(Type.Number({ exclusiveMinimum: 0, exclusiveMaximum: 1 }), {
        maxItems: 100,
        description: 'Default: 0.01, 0.05, 0.25, 0.5, 0.75, 0.95 and 0.99.',
      }),
    ),
    events: Type.Optional(
      Type.Record(
        Type.String(),
        Type.Object(
          {
            expression: Type.String({ description: 'Of outputs and parameters.' }),
            min: Type.Optional(Type.Number()),
            max: Type.Optional(Type.Number()),
          },
          closed,
        ),
        {
          maxProperties: 100,
          description: 'Each happens where its expression is within its limits.',
        },
      ),
    ),
    outputs: QueryOptions.properties.outputs,
    size: QueryOptions.properties.size,
    targets: QueryOptions.properties.targets,
    run: Type.Optional(OverRun),
  },
  closed,
);
export type UncertaintyRequest = Static<typeof UncertaintyRequest>;

const errors = {
  standardError: Type.Number({ description: 'An estimate of the error that sampling makes.' }),
  bound: Type.Number({
    description: 'On the same samples, the full model would give a number no further than this.',
  }),
};

export const Statistic = Type.Object({ value: Type.Number(), ...errors });
export type Statistic = Static<typeof Statistic>;

export const OutputStatistics = Type.Object({
  mean: Statistic,
  sd: Statistic,
  quantiles: byName(Statistic),
  histogram: Type.Object({
    edges: Type.Array(Type.Number()),
    shares: Type.Array(Type.Number(), { description: 'Of the samples, between each two edges.' }),
  }),
  sobol: Type.Optional(byName(Type.Object({ first: Statistic, total: Statistic }))),
  meshError: Type.Optional(
    Type.Number({
      description: "An estimate of the mesh's own error, at the parameters' medians.",
    }),
  ),
  unit: LABELS.unit,
});
export type OutputStatistics = Static<typeof OutputStatistics>;

const interval = { lower: Type.Number(), upper: Type.Number() };

export const EventProbability = Type.Object(
  {
    probability: Type.Number(),
    ...interval,
    ...errors,
    untruncated: Type.Object(interval, {
      description: 'The interval for the whole distributions, whatever happens outside the box.',
    }),
  },
  { description: '`lower` and `upper` are a 95% interval, widened by the bounds.' },
);
export type EventProbability = Static<typeof EventProbability>;

export const UncertaintyAnswer = Type.Object({
  model: answerHead.model,
  size: answerHead.size,
  guarantee: answerHead.guarantee,
  targets: answerHead.targets,
  samples: Type.Integer(),
  seed: Type.Integer(),
  outputs: byName(OutputStatistics),
  unanswered,
  events: byName(EventProbability),
  truncated: Type.Number({
    description: 'The probability outside the box. The statistics are of what lies inside.',
  }),
  warnings: Type.Array(Type.String()),
});
export type UncertaintyAnswer = Static<typeof UncertaintyAnswer>;
