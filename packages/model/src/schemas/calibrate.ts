import { LABELS } from '@ritz/schema';
import Type, { type Static } from 'typebox';
import { answerHead } from './answer.ts';
import { byName, closed, numbers } from './parts.ts';
import { Point, QueryOptions } from './query.ts';
import { MOST_STEPS, Run } from './run.ts';

const orNull = (description: string): Type.TUnion<[Type.TNumber, Type.TNull]> =>
  Type.Union([Type.Number(), Type.Null()], { description });
const Reading = Type.Union([Type.Number(), Type.Null()]);

export const Observation = Type.Object(
  {
    ...Run.properties,
    parameters: Type.Optional(Run.properties.parameters),
    step: Type.Optional(Run.properties.step),
    readings: Type.Record(
      Type.String(),
      Type.Union([...Reading.anyOf, Type.Array(Reading, { minItems: 1, maxItems: MOST_STEPS })]),
      {
        description:
          'By output: a number, or in a run a list with one for each step. A gap is null.',
      },
    ),
  },
  { ...closed, description: 'A steady state, or with `step` a run as `simulate` takes it.' },
);
export type Observation = Static<typeof Observation>;

export const CalibrateRequest = Type.Object(
  {
    unknown: Type.Array(Type.String(), { minItems: 1, description: 'The parameters to fit.' }),
    parameters: Type.Optional(Point),
    noise: Type.Optional(
      Type.Record(Type.String(), Type.Number({ exclusiveMinimum: 0 }), {
        description: "By output, a reading's standard deviation. Default: one for all, estimated.",
      }),
    ),
    observations: Type.Array(Observation, { minItems: 1, maxItems: 100_000 }),
    start: Type.Optional(Point),
    starts: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: 1000,
        description:
          'How many searches: the first from `start`, the others spread out. Default: 8.',
      }),
    ),
    substeps: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: 1000,
        description: 'Take each step of a run in this many parts. Default: 1.',
      }),
    ),
    size: QueryOptions.properties.size,
  },
  closed,
);
export type CalibrateRequest = Static<typeof CalibrateRequest>;

export const FittedParameter = Type.Object({
  value: Type.Number(),
  sd: orNull('Its standard error, from the noise. Null if it is undetermined.'),
  lower: Type.Number({ description: 'With `upper`, a 95% interval, widened by `modelError`.' }),
  upper: Type.Number(),
  modelError: orNull(
    "An estimate of the most that errors within the outputs' bounds change the value.",
  ),
  meshError: Type.Optional(
    Type.Number({ description: "The same for the outputs' estimated mesh errors." }),
  ),
  stepError: Type.Optional(
    Type.Number({ description: "An estimate of what the length of the runs' steps changes it." }),
  ),
  edge: Type.Optional(Type.Enum(['min', 'max'], { description: 'The end of its range it is at.' })),
  unit: LABELS.unit,
});
export type FittedParameter = Static<typeof FittedParameter>;

export const FittedOutput = Type.Object(
  {
    observations: numbers("The place of each reading's observation in the request."),
    times: Type.Optional(Type.Array(orNull('Null for a steady state.'))),
    readings: numbers('As they were given.'),
    values: numbers("The model's, at the fitted parameters."),
    bounds: numbers("Of each value's distance from the full model's."),
    residuals: numbers('Each reading less its value.'),
    noise: Type.Number({ description: 'As it was given, or estimated.' }),
    unit: LABELS.unit,
  },
  { description: 'Each list has an entry for each reading that is no gap.' },
);
export type FittedOutput = Static<typeof FittedOutput>;

export const CalibrateAnswer = Type.Object({
  model: answerHead.model,
  size: answerHead.size,
  guarantee: answerHead.guarantee,
  status: Type.Enum(['converged', 'iteration-limit', 'time-limit']),
  parameters: byName(FittedParameter),
  correlation: byName(byName(Type.Number())),
  chiSquare: Type.Number({ description: 'The sum of the squares of residual over noise.' }),
  degreesOfFreedom: Type.Integer(),
  pValue: orNull(
    'The chance that noise alone gives a larger `chiSquare`. It needs `noise`, and readings to spare.',
  ),
  undetermined: Type.Array(Type.String(), {
    description: 'The unknowns that the readings do not determine.',
  }),
  alternatives: Type.Array(Type.Object({ parameters: Point, chiSquare: Type.Number() }), {
    description: 'Other values, far from these, that fit about as well.',
  }),
  outputs: byName(FittedOutput),
  warnings: Type.Array(Type.String()),
});
export type CalibrateAnswer = Static<typeof CalibrateAnswer>;
