import { LABELS } from '@ritz/schema';
import Type, { type Static } from 'typebox';
import { byName } from './parts.ts';
import { Guarantee } from './query.ts';

export const Bounded = Type.Object({
  value: Type.Number(),
  bound: Type.Number({ description: 'The full answer is no further than this from `value`.' }),
});
export type Bounded = Static<typeof Bounded>;

/** Where the reduced field has a maximum or a minimum. */
export const Place = Type.Object({
  at: Type.Optional(
    Type.Array(Type.Number(), { description: 'Of a maximum or minimum: its place on the shape.' }),
  ),
  unknown: Type.Optional(
    Type.Integer({ description: 'The same in a model from matrices, counted from 1.' }),
  ),
});
export type Place = Static<typeof Place>;

/** What an output's answer has if the model knows its mesh's error. */
export const MESH_ERROR = {
  meshError: Type.Optional(
    Type.Number({
      description:
        "An estimate, not a bound, of the distance from the full answer to the equation's exact one.",
    }),
  ),
  singular: Type.Optional(
    Type.Boolean({
      description:
        'True if the output keeps changing as the mesh is refined, so that no digit holds.',
    }),
  ),
};

export const OutputValue = Type.Object({
  ...Bounded.properties,
  lower: Type.Number(),
  upper: Type.Number(),
  unit: LABELS.unit,
  ...Place.properties,
  ...MESH_ERROR,
});
export type OutputValue = Static<typeof OutputValue>;

export const TargetFields = Type.Record(
  Type.String(),
  Type.Object({
    norm: Type.Number(),
    normBound: Type.Number({
      description: 'A bound of its distance from the full solution there.',
    }),
  }),
  { description: 'The reduced field that stands for each target in the request.' },
);
export type TargetFields = Static<typeof TargetFields>;

export const answerHead = {
  model: Type.String({ description: 'The id of the model that answered.' }),
  size: Type.Integer({ description: 'The basis size used.' }),
  guarantee: Guarantee,
  targets: Type.Optional(TargetFields),
  toleranceMet: Type.Optional(
    Type.Boolean({ description: 'Whether any basis size met the `tolerance` asked for.' }),
  ),
};

export const unanswered = Type.Optional(
  Type.Record(Type.String(), Type.String(), {
    description:
      'The outputs that are left out since they have no bounded value here, such as an expression that divides by zero, each with the reason.',
  }),
);

export const SolveAnswer = Type.Object({
  ...answerHead,
  outputs: byName(OutputValue),
  unanswered,
  error: Type.Optional(
    Type.String({ description: 'In a sweep with `markErrors`: why this point has no outputs.' }),
  ),
});
export type SolveAnswer = Static<typeof SolveAnswer>;

export const OutputDerivatives = Type.Object({
  ...OutputValue.properties,
  gradient: byName(Bounded),
  hessian: Type.Optional(byName(byName(Bounded))),
});
export type OutputDerivatives = Static<typeof OutputDerivatives>;

export const GradientAnswer = Type.Object({
  ...answerHead,
  outputs: byName(OutputDerivatives),
  unanswered,
});
export type GradientAnswer = Static<typeof GradientAnswer>;

export const ErrorBoundAnswer = Type.Object({
  ...answerHead,
  outputs: byName(OutputValue),
  unanswered,
  state: Type.Object({
    norm: Type.Number({ description: 'The norm of the reduced state, in the inner product.' }),
    bound: Type.Number({ description: 'A bound of its error, in the same norm.' }),
    energyBound: Type.Optional(
      Type.Number({ description: 'A bound of its error in the energy norm; symmetric problems.' }),
    ),
  }),
  residualNorm: Type.Number({ description: 'The dual norm of the residual, rounded up.' }),
  stability: Type.Object({
    lower: Type.Number({
      description:
        'A lower bound of the coercivity or inf-sup constant; by `interpolation` or `hierarchical`, an estimate.',
    }),
    method: Type.String({
      description:
        '`min-theta`, `subdomain-tensors`, `korn`, `scm`, `staged`, `schur-complement`, `interpolation` or `hierarchical`.',
    }),
  }),
});
export type ErrorBoundAnswer = Static<typeof ErrorBoundAnswer>;

export const SweepAnswer = Type.Object({ model: Type.String(), results: Type.Array(SolveAnswer) });
export type SweepAnswer = Static<typeof SweepAnswer>;
