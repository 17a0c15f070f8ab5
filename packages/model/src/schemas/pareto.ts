import Type, { type Static } from 'typebox';
import { Design, OptimizeAnswer, OptimizeRequest } from './optimize.ts';
import { closed } from './parts.ts';

const { minimize, maximize, subjectTo, ranges, fixed, forAll, global, gap, size, targets, run } =
  OptimizeRequest.properties;

export const ParetoRequest = Type.Object(
  {
    objectives: Type.Array(Type.Object({ minimize, maximize }, closed), {
      minItems: 2,
      maxItems: 2,
      description: 'Each has one of `minimize` and `maximize`.',
    }),
    count: Type.Optional(
      Type.Integer({ minimum: 2, maximum: 200, description: 'The most designs. Default: 17.' }),
    ),
    starts: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: 1000,
        description: 'How many searches look for each design. Default: 4, or 1 with `global`.',
      }),
    ),
    subjectTo,
    ranges,
    fixed,
    forAll,
    global,
    gap,
    size,
    targets,
    run,
  },
  closed,
);
export type ParetoRequest = Static<typeof ParetoRequest>;

const design = Design.properties;
const answer = OptimizeAnswer.properties;

export const ParetoAnswer = Type.Object({
  model: answer.model,
  size: answer.size,
  guarantee: answer.guarantee,
  targets: answer.targets,
  status: Type.Enum(['converged', 'infeasible', 'time-limit']),
  front: Type.Array(
    Type.Object({
      parameters: design.parameters,
      objectives: Type.Array(design.objective, { description: "In the request's order." }),
      outputs: design.outputs,
      unanswered: design.unanswered,
      constraints: design.constraints,
    }),
    {
      description:
        'Feasible designs, of which none beats another in both objectives. The first is best in the first.',
    },
  ),
  infeasibleReason: Type.Optional(Type.String({ description: 'Why `front` is empty.' })),
  gapMet: Type.Optional(
    Type.Boolean({
      description:
        'With `global`: whether it is proved that no design beats one of these by more than `gap` in both objectives.',
    }),
  ),
  optimumReason: Type.Optional(Type.String({ description: 'Why that is not proved.' })),
  forAllProved: answer.forAllProved,
  forAllReason: answer.forAllReason,
});
export type ParetoAnswer = Static<typeof ParetoAnswer>;
