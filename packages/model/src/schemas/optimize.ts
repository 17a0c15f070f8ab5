import Type, { type Static } from 'typebox';
import { Bounded, byName } from './answer.ts';
import { BasisSize, closed, Guarantee, Point } from './query.ts';

const limits = { min: Type.Optional(Type.Number()), max: Type.Optional(Type.Number()) };
const Objective = Type.String({ description: 'An expression of outputs and parameters.' });

export const OptimizeRequest = Type.Object(
  {
    minimize: Type.Optional(Objective),
    maximize: Type.Optional(Objective),
    subjectTo: Type.Optional(Type.Array(Type.Object({ expression: Objective, ...limits }, closed))),
    ranges: Type.Optional(byName(Type.Object(limits, closed))),
    fixed: Type.Optional(Point),
    start: Type.Optional(Point),
    starts: Type.Optional(Type.Integer({ minimum: 1, maximum: 100 })),
    method: Type.Optional(
      Type.Enum(['auto', 'gradient', 'dfp', 'bfgs', 'newton', 'interior-point']),
    ),
    size: Type.Optional(BasisSize),
  },
  closed,
);
export type OptimizeRequest = Static<typeof OptimizeRequest>;

export const OptimizeAnswer = Type.Object({
  model: Type.String(),
  size: Type.Integer(),
  guarantee: Guarantee,
  method: Type.String({ description: 'The method that was used.' }),
  status: Type.Enum(['converged', 'infeasible', 'iteration-limit', 'time-limit']),
  parameters: Point,
  objective: Bounded,
  constraints: Type.Array(
    Type.Object({
      expression: Type.String(),
      lower: Type.Number(),
      upper: Type.Number(),
      active: Type.Boolean(),
    }),
  ),
  feasible: Type.Boolean({ description: 'By the bounds, so for the full model too.' }),
  certificate: Type.Union([
    Type.Object({ distance: Type.Number(), guarantee: Type.Enum(['conditional']) }),
    Type.Null(),
  ]),
  certificateReason: Type.Optional(Type.String({ description: 'Why there is no certificate.' })),
  iterations: Type.Integer(),
  history: Type.Array(Type.Object({ parameters: Point, objective: Type.Number() })),
});
export type OptimizeAnswer = Static<typeof OptimizeAnswer>;
