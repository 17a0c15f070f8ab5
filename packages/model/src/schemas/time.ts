import { LABELS } from '@ritz/schema';
import Type, { type Static } from 'typebox';
import { answerHead, MESH_ERROR, Place, unanswered } from './answer.ts';
import { byName, closed, numbers } from './parts.ts';
import { Point, QueryOptions } from './query.ts';
import { Run } from './run.ts';

export const SimulateRequest = Type.Object(
  {
    ...Run.properties,
    outputs: QueryOptions.properties.outputs,
    size: QueryOptions.properties.size,
    frames: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: 1000,
        description: 'Also give the states at up to this many steps, evenly spread, for `field`.',
      }),
    ),
  },
  closed,
);
export type SimulateRequest = Static<typeof SimulateRequest>;

const series = (description: string): Type.TArray<Type.TUnion<[Type.TNumber, Type.TNull]>> =>
  Type.Array(Type.Union([Type.Number(), Type.Null()]), { description });

export const SimulateAnswer = Type.Object({
  model: answerHead.model,
  size: answerHead.size,
  guarantee: answerHead.guarantee,
  times: numbers('The end of each step.'),
  outputs: byName(
    Type.Object({
      values: series('At each of the times. Null only where an expression has no bounded value.'),
      bounds: series("Of each value's distance from the full model's, with the same steps."),
      unit: LABELS.unit,
      places: Type.Optional(
        Type.Array(Type.Object({ time: Type.Number(), ...Place.properties }), {
          description:
            'Of a maximum or minimum: its place at the first step, and whenever that changes.',
        }),
      ),
      stepError: Type.Number({
        description:
          'An estimate, not a bound, of the most that the length of the steps changes a value.',
      }),
      meshError: Type.Optional(
        Type.Number({ description: 'A rough estimate of the most that the mesh changes a value.' }),
      ),
      singular: MESH_ERROR.singular,
    }),
  ),
  state: Type.String({ description: 'Where the run ended, for the next request.' }),
  frames: Type.Optional(Type.Array(Type.Object({ time: Type.Number(), state: Type.String() }))),
});
export type SimulateAnswer = Static<typeof SimulateAnswer>;

export const StateSpaceRequest = Type.Object(
  {
    parameters: Point,
    inputs: Type.Optional(
      Type.Array(Type.String(), { description: 'Default: every parameter that may be a signal.' }),
    ),
    outputs: QueryOptions.properties.outputs,
    size: QueryOptions.properties.size,
  },
  closed,
);
export type StateSpaceRequest = Static<typeof StateSpaceRequest>;

const Rows = Type.Array(Type.Array(Type.Number()));

export const StateSpace = Type.Object(
  {
    model: answerHead.model,
    size: answerHead.size,
    A: Rows,
    B: Rows,
    C: Rows,
    D: Rows,
    inputs: Type.Array(Type.String()),
    outputs: Type.Array(Type.String()),
    steady: numbers("The outputs' values in the steady state."),
    unanswered,
  },
  {
    description: "x' = A x + B u and y = C x + D u, for departures from the point's steady state.",
  },
);
export type StateSpace = Static<typeof StateSpace>;

export const FmuRequest = Type.Object(
  {
    parameters: Type.Optional(Point),
    step: Type.Optional(
      Type.Number({
        exclusiveMinimum: 0,
        description: 'Default: the step that it was trained for.',
      }),
    ),
    outputs: QueryOptions.properties.outputs,
    size: QueryOptions.properties.size,
  },
  closed,
);
export type FmuRequest = Static<typeof FmuRequest>;
