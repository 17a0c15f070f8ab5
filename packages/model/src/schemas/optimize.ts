import Type, { type Static } from 'typebox';
import { answerHead, Bounded, MESH_ERROR, OutputValue, unanswered } from './answer.ts';
import { byName, closed } from './parts.ts';
import { BasisSize, OverRun, Point, Targets } from './query.ts';

const limits = { min: Type.Optional(Type.Number()), max: Type.Optional(Type.Number()) };
const Formula = Type.String({ description: 'An expression of outputs and parameters.' });

const METHODS = ['gradient', 'line-search', 'dfp', 'bfgs', 'newton', 'interior-point'] as const;

export const OptimizeRequest = Type.Object(
  {
    minimize: Type.Optional(Formula),
    maximize: Type.Optional(Formula),
    subjectTo: Type.Optional(
      Type.Array(Type.Object({ expression: Formula, ...limits }, closed), {
        maxItems: 100,
        description: 'Each has `min`, `max` or both, which are imposed on its bounds.',
      }),
    ),
    ranges: Type.Optional(byName(Type.Object(limits, closed))),
    fixed: Type.Optional(Point),
    start: Type.Optional(Point),
    starts: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: 1000,
        description: 'How many searches: the first from `start`, the others spread over the box.',
      }),
    ),
    global: Type.Optional(
      Type.Boolean({
        description: 'Search all of the ranges, and prove how good the best design is.',
      }),
    ),
    gap: Type.Optional(
      Type.Number({
        minimum: 1e-14,
        maximum: 1,
        description:
          'How wide `optimum` may be, as a share of the objective. A worst case is bounded to a hundredth of it. Default: 1e-4.',
      }),
    ),
    forAll: Type.Optional(
      Type.Record(Type.String(), Type.Object(limits, closed), {
        description:
          'The ranges of uncertain parameters. The objective is its worst case over them, and constraints hold throughout.',
      }),
    ),
    method: Type.Optional(Type.Enum(['auto', ...METHODS])),
    maxIterations: Type.Optional(
      Type.Integer({ minimum: 1, maximum: 100_000, description: 'For each start.' }),
    ),
    size: Type.Optional(BasisSize),
    targets: Type.Optional(Targets),
    run: Type.Optional(OverRun),
  },
  closed,
);
export type OptimizeRequest = Static<typeof OptimizeRequest>;

export const ConstraintValue = Type.Object({
  expression: Type.String(),
  ...limits,
  value: Type.Number(),
  lower: Type.Number(),
  upper: Type.Number(),
  satisfied: Type.Boolean({ description: 'Whether `lower` and `upper` are within the limits.' }),
  active: Type.Boolean({ description: 'Whether a bound has reached or passed its limit.' }),
  worstAt: Type.Optional(Point),
});
export type ConstraintValue = Static<typeof ConstraintValue>;

export const Certificate = Type.Object({
  distance: Type.Number({
    description: "A local optimum of the full model is this near, in the parameters' own units.",
  }),
  guarantee: Type.Enum(['conditional'], {
    description: 'It holds if the Hessian varies no more than its samples show, and the bounds do.',
  }),
});
export type Certificate = Static<typeof Certificate>;

export const Design = Type.Object({
  parameters: Point,
  objective: Type.Object({ ...Bounded.properties, meshError: MESH_ERROR.meshError }),
  outputs: byName(OutputValue),
  unanswered,
  constraints: Type.Array(ConstraintValue),
  feasible: Type.Boolean({
    description: 'By the bounds; so for the full model too, if they are `rigorous`.',
  }),
  certificate: Type.Union([Certificate, Type.Null()]),
  certificateReason: Type.Optional(Type.String({ description: 'Why there is no certificate.' })),
  warning: Type.Optional(
    Type.String({ description: 'The search ended where an expression ceases to be defined.' }),
  ),
});
export type Design = Static<typeof Design>;

export const OptimizeAnswer = Type.Object({
  model: answerHead.model,
  size: answerHead.size,
  guarantee: answerHead.guarantee,
  targets: answerHead.targets,
  method: Type.Enum(METHODS, { description: 'The method that was used.' }),
  status: Type.Enum(['converged', 'infeasible', 'iteration-limit', 'time-limit']),
  ...Design.properties,
  infeasibleReason: Type.Optional(Type.String({ description: 'Why `feasible` is false.' })),
  largerBasisWouldHelp: Type.Optional(
    Type.Boolean({
      description:
        "If no design is feasible or the gap is not met: whether the bounds' width is to blame.",
    }),
  ),
  optimum: Type.Optional(
    Type.Object(
      { lower: Type.Number(), upper: Type.Number() },
      { description: "With `global`: proved to hold the full model's best objective." },
    ),
  ),
  gapMet: Type.Optional(
    Type.Boolean({ description: 'Whether `optimum` is as narrow as `gap` asks.' }),
  ),
  optimumReason: Type.Optional(
    Type.String({ description: 'With `global`: why `optimum` is missing, or wider than `gap`.' }),
  ),
  forAllProved: Type.Optional(
    Type.Boolean({ description: 'Whether the bounds are proved for every value in `forAll`.' }),
  ),
  forAllReason: Type.Optional(Type.String({ description: 'Why they are not.' })),
  boxes: Type.Optional(
    Type.Integer({ description: 'How many boxes the proof of `optimum` bounded.' }),
  ),
  minima: Type.Array(
    Type.Object({
      ...Design.properties,
      starts: Type.Integer({ description: 'How many of the searches ended here.' }),
    }),
    { description: 'The distinct feasible points at which searches converged, best first.' },
  ),
  iterations: Type.Integer({ description: 'Of the search that found `parameters`.' }),
  evaluations: Type.Integer({ description: 'Of the reduced model, over all searches.' }),
  history: Type.Array(
    Type.Object({
      parameters: Point,
      objective: Type.Number(),
      violation: Type.Number({ description: 'The most by which a bound is past its limit, or 0.' }),
    }),
    { description: "That search's path, from its start." },
  ),
});
export type OptimizeAnswer = Static<typeof OptimizeAnswer>;
