import Type, { type Static } from 'typebox';
import { Bounded, OutputValue } from './answer.ts';
import { byName, closed } from './parts.ts';
import { BasisSize, Point } from './query.ts';
import { Run } from './run.ts';

const MOST_POINTS = 1000;

export const VerificationRequest = Type.Object(
  {
    points: Type.Optional(Type.Array(Point, { minItems: 1, maxItems: MOST_POINTS })),
    count: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: MOST_POINTS,
        description: 'In place of `points`: this many random ones. Default: 10.',
      }),
    ),
    seed: Type.Optional(Type.Integer({ minimum: 0 })),
    size: Type.Optional(BasisSize),
    run: Type.Optional(
      Type.Object(Run.properties, {
        ...closed,
        description:
          'For a model with `time`: step the full problem through this. Default without `points`: a random run.',
      }),
    ),
    refine: Type.Optional(
      Type.Boolean({
        description: "Also solve on the mesh refined once, to estimate the mesh's own error.",
      }),
    ),
  },
  closed,
);
export type VerificationRequest = Static<typeof VerificationRequest>;

const error = Type.Number({ description: 'The distance from the full solution.' });

export const VerifiedPoint = Type.Object({
  parameters: Point,
  withinBounds: Type.Boolean(),
  state: Type.Object({ norm: Type.Number(), error, bound: Bounded.properties.bound }),
  outputs: byName(
    Type.Object({
      ...OutputValue.properties,
      full: Type.Number(),
      error,
      refined: Type.Optional(Type.Number({ description: 'The full value on the refined mesh.' })),
      meshError: Type.Optional(
        Type.Number({
          description: 'An estimate, not a bound, of the distance from `full` to the exact value.',
        }),
      ),
    }),
  ),
});
export type VerifiedPoint = Static<typeof VerifiedPoint>;

export const VerificationReport = Type.Object({
  model: Type.String(),
  size: Type.Integer(),
  withinBounds: Type.Boolean({ description: 'Whether every error is within its bound.' }),
  refinedUnknowns: Type.Optional(Type.Integer({ description: 'Of the refined problem.' })),
  points: Type.Array(VerifiedPoint),
  run: Type.Optional(
    Type.Object({
      steps: Type.Integer(),
      withinBounds: Type.Boolean(),
      outputs: byName(
        Type.Object(
          {
            time: Type.Number(),
            full: Type.Number(),
            error,
            bound: Bounded.properties.bound,
            unit: OutputValue.properties.unit,
          },
          { description: 'At the step whose error is the largest share of its bound.' },
        ),
      ),
    }),
  ),
  pointsOmitted: Type.Optional(
    Type.Boolean({
      description: 'In a list of jobs: the report is long, so get its job for them.',
    }),
  ),
});
export type VerificationReport = Static<typeof VerificationReport>;
