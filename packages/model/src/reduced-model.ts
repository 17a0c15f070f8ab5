// The reduced model as plain data: what training makes, a model file holds and the evaluator reads.
// V is the state's basis and W an adjoint's, both orthonormal in the inner product X. A sum of Q
// terms M_q applied to a basis has the columns M_q v_j, in the order j · Q + q, so that a smaller
// basis is a leading block. Coefficients are expressions of the parameters.
import Type, { type Static } from 'typebox';
import { Doubles, Integers } from './file/arrays.ts';
import { Guarantee, ParameterRange, TrainingRecord } from './schemas/index.ts';

const Columns = Type.Object({ heights: Integers, values: Doubles });
const Coefficients = Type.Array(Type.String());
const Count = Type.Integer({ minimum: 0 });

/** The columns that one sum of terms gives to a residual. */
export const ResidualPart = Type.Object({
  /** Tested with the equation's own basis. */
  projection: Columns,
  /** Their Riesz representers, in an orthonormal basis that the equation's parts share. */
  factor: Columns,
  /** For each, a bound in the dual norm of its round-off and of what was dropped from it. */
  allowance: Doubles,
});
export type ResidualPart = Static<typeof ResidualPart>;

/** The state equation f − A u = 0, or an adjoint's l + H u − Aᵀ p = 0. */
export const ReducedEquation = Type.Object({
  size: Count,
  /** f, or l. */
  source: ResidualPart,
  /** H V; the state has none. */
  coupling: ResidualPart,
  /** A V, or Aᵀ W. */
  operator: ResidualPart,
});
export type ReducedEquation = Static<typeof ReducedEquation>;

/** Matrix terms, with an upper bound of each one's norm in X. */
const MatrixTerms = Type.Object({ coefficients: Coefficients, norms: Doubles });
export type MatrixTerms = Static<typeof MatrixTerms>;

/** The part ½ uᵀHu + lᵀu of an output that needs an adjoint. */
export const AdjointForm = Type.Object({
  linear: Coefficients,
  quadratic: MatrixTerms,
  adjoint: ReducedEquation,
  /** Vᵀ l and Vᵀ H V. */
  linearOnState: Columns,
  quadraticOnState: Columns,
  /** Wᵀ f and Wᵀ A V. */
  loadOnAdjoint: Columns,
  operatorOnAdjoint: Columns,
});
export type AdjointForm = Static<typeof AdjointForm>;

/** Σ coefficient · value, each value known to within its allowance. */
const ScalarTerms = Type.Object({
  coefficients: Coefficients,
  values: Doubles,
  allowance: Doubles,
});
export type ScalarTerms = Static<typeof ScalarTerms>;

export const ReducedOutput = Type.Object({
  name: Type.String(),
  constant: ScalarTerms,
  /** κ, if the operator is symmetric and the rest of the output is κ fᵀu. */
  compliance: Type.Optional(Type.String()),
  form: Type.Optional(AdjointForm),
});
export type ReducedOutput = Static<typeof ReducedOutput>;

/** What is known of y_q = vᵀA_q v / vᵀXv, for every v. */
export const StabilityData = Type.Object({
  method: Type.Enum(['min-theta', 'scm']),
  /** lower_q ≤ y_q ≤ upper_q. */
  lower: Doubles,
  upper: Doubles,
  /** Σ_q anchors_mq y_q ≥ constants_m, an anchor being a column. Min-theta has one. */
  anchors: Columns,
  constants: Doubles,
});
export type StabilityData = Static<typeof StabilityData>;

/** All that the evaluator needs. Training has one at every step. */
export const ReducedSystem = Type.Object({
  parameters: Type.Array(ParameterRange),
  symmetric: Type.Boolean(),
  operator: MatrixTerms,
  load: Coefficients,
  /** The share by which a norm taken through X's computed factor may be too small. */
  normSlack: Type.Number({ minimum: 0 }),
  stability: StabilityData,
  state: ReducedEquation,
  outputs: Type.Array(ReducedOutput),
});
export type ReducedSystem = Static<typeof ReducedSystem>;

export const ReducedModel = Type.Object({
  ...ReducedSystem.properties,
  name: Type.String(),
  unknowns: Count,
  guarantee: Guarantee,
  training: TrainingRecord,
});
export type ReducedModel = Static<typeof ReducedModel>;

/** The full-size data that only a field needs, in the order of the user's unknowns. */
export const FieldData = Type.Object({
  basis: Type.Array(Doubles),
  /** The prescribed values, to which the basis adds the rest. */
  lifting: Type.Array(Type.Object({ coefficient: Type.String(), vector: Doubles })),
});
export type FieldData = Static<typeof FieldData>;

/** The length of the longest basis. */
export function modelSize({ state, outputs }: ReducedSystem): number {
  return Math.max(state.size, ...outputs.map(({ form }) => form?.adjoint.size ?? 0));
}
