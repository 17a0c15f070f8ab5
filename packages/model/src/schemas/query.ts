import Type, { type Static } from 'typebox';
import { closed } from './parts.ts';
import { Run } from './run.ts';

export const Point = Type.Record(Type.String(), Type.Number(), {
  description: 'A value for each parameter, by name. One that has a default may be left out.',
});
export type Point = Static<typeof Point>;

export const Guarantee = Type.Enum(['rigorous', 'estimate'], {
  description:
    '`rigorous`: the full finite element answer provably lies within every bound of the reply. ' +
    '`estimate`: it could lie outside, since an ingredient is interpolated or sampled, or the problem is nonlinear.',
});
export type Guarantee = Static<typeof Guarantee>;

export const BasisSize = Type.Integer({
  minimum: 1,
  description: 'Use the first N greedy steps of each basis. Default: all.',
});

export const Targets = Type.Record(Type.String(), Point, {
  description:
    'For a misfit output, by name: the parameter point whose reduced field replaces its target.',
});
export type Targets = Static<typeof Targets>;

export const QueryOptions = Type.Object(
  {
    outputs: Type.Optional(
      Type.Array(Type.String(), { description: 'The outputs wanted. Default: all.' }),
    ),
    size: Type.Optional(BasisSize),
    targets: Type.Optional(Targets),
    tolerance: Type.Optional(
      Type.Number({
        exclusiveMinimum: 0,
        description: 'Use the smallest basis whose relative state bound meets this.',
      }),
    ),
  },
  closed,
);
export type QueryOptions = Static<typeof QueryOptions>;

/** A run whose `parameters` are only those that the query does not give itself. */
export const OverRun = Type.Object(Run.properties, {
  ...closed,
  description:
    'Ask about a run in time, whose signals are given here. For each output NAME there are then ' +
    'NAME_end, NAME_peak and NAME_integral.',
});

export const Query = Type.Object({ parameters: Point, ...QueryOptions.properties }, closed);
export type Query = Static<typeof Query>;

export const GradientQuery = Type.Object(
  {
    ...Query.properties,
    run: Type.Optional(OverRun),
    hessian: Type.Optional(Type.Boolean({ description: 'Also give second derivatives.' })),
  },
  closed,
);
export type GradientQuery = Static<typeof GradientQuery>;

export const SweepQuery = Type.Object(
  {
    points: Type.Array(Point),
    ...QueryOptions.properties,
    markErrors: Type.Optional(
      Type.Boolean({
        description: 'Give a bad point an `error` and no outputs, and answer the others.',
      }),
    ),
  },
  closed,
);
export type SweepQuery = Static<typeof SweepQuery>;
