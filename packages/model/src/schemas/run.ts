import Type, { type Static } from 'typebox';
import { closed } from './parts.ts';

export const MOST_STEPS = 100_000;

const list = <Item extends Type.TSchema>(item: Item): Type.TArray<Item> =>
  Type.Array(item, { minItems: 1, maxItems: MOST_STEPS });
const Step = Type.Number({ exclusiveMinimum: 0 });

/** Steps of backward Euler, and the parameters during each. */
export const Run = Type.Object(
  {
    parameters: Type.Record(Type.String(), Type.Union([Type.Number(), list(Type.Number())]), {
      description: 'For each parameter a number, or a list with a value for each step.',
    }),
    step: Type.Union([Step, list(Step)], { description: 'The length of every step, or of each.' }),
    steps: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: MOST_STEPS,
        description: 'Default: the length of the lists.',
      }),
    ),
    start: Type.Optional(
      Type.Number({
        description: 'The time before the first step. Default: that of `state`, or 0.',
      }),
    ),
    state: Type.Optional(
      Type.String({ description: 'Go on from this `state` of an earlier answer.' }),
    ),
    from: Type.Optional(
      Type.Record(Type.String(), Type.Number(), {
        description:
          'Start at the steady state of these values. The others are as in the first step.',
      }),
    ),
  },
  closed,
);
export type Run = Static<typeof Run>;
