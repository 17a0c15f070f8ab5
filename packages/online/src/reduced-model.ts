// The reduced model as plain data: what training makes, a model file holds and the evaluator reads.
// V is the state's basis and W an adjoint's, both orthonormal in the inner product X. A sum of Q
// terms M_q applied to a basis has the columns M_q v_j, in the order j · Q + q, so that a smaller
// basis is a leading block. Coefficients are expressions of the parameters.
import { Doubles, Integers, ModelData, ParameterRange } from '@ritz/model';
import Type, { type Static } from 'typebox';
import { StoredExtreme } from './extremes/data.ts';
import { StoredMesh } from './fields/stored-mesh.ts';
import { StoredOperator } from './fields/stored-operators.ts';
import { KornData } from './stability/korn-data.ts';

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
  /** A proved saddle point has those two for its first block, and here for each of the others. */
  others: Type.Optional(Type.Array(Type.Object({ factor: Columns, allowance: Doubles }))),
});
export type ResidualPart = Static<typeof ResidualPart>;

/**
 * A trial space inside a basis that moves with the parameters. Its vector j is column j · (Q + 1),
 * plus the Q columns after it, each times the operator's coefficient.
 */
const TrialSpace = Type.Object({ columns: Columns, steps: Integers });
export type TrialSpace = Static<typeof TrialSpace>;

/** The state equation f − A u = 0, or an adjoint's l + H u − Aᵀ p = 0. */
export const ReducedEquation = Type.Object({
  size: Count,
  /** The basis's length after each greedy step. */
  steps: Integers,
  trial: Type.Optional(TrialSpace),
  /** Of a proved saddle point: the block that each of the basis's vectors lies in. */
  owners: Type.Optional(Integers),
  /** f, or l. */
  source: ResidualPart,
  /** H V; the state has none. */
  coupling: ResidualPart,
  /** A V, or Aᵀ W. */
  operator: ResidualPart,
});
export type ReducedEquation = Static<typeof ReducedEquation>;

/**
 * Terms θ_j M_j that were merged into the others, as if θ_j = Σ_k weights_kj θ_k. What that leaves
 * over is evaluated at each query, and goes into the bounds.
 */
const MergedTerms = Type.Object({ coefficients: Coefficients, weights: Columns, norms: Doubles });
export type MergedTerms = Static<typeof MergedTerms>;

const Sum = Type.Object({ coefficients: Coefficients, merged: Type.Optional(MergedTerms) });
export type Sum = Static<typeof Sum>;

/** Matrix terms, with an upper bound of each one's norm in X. */
export const MatrixTerms = Type.Object({
  ...Sum.properties,
  norms: Doubles,
  /** In a saddle point of m blocks, bit i · m + j says whether a term has entries in block (i, j). */
  reach: Type.Optional(Integers),
});
export type MatrixTerms = Static<typeof MatrixTerms>;

/** The part ½ uᵀHu + lᵀu of an output that needs an adjoint. */
export const AdjointForm = Type.Object({
  linear: Sum,
  quadratic: MatrixTerms,
  adjoint: ReducedEquation,
  /** Vᵀ l and Vᵀ H V. */
  linearOnState: Columns,
  quadraticOnState: Columns,
  /** Wᵀ f and Wᵀ A V. */
  loadOnAdjoint: Columns,
  operatorOnAdjoint: Columns,
  /**
   * For a term of the load that stands for an interpolation's remainder, the share of its allowance that
   * each vector of W sees. Other terms have empty columns.
   */
  remainderShares: Type.Optional(Columns),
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
  /**
   * Makes it a misfit, whose form applies to u less the solution at this point. Its coefficients
   * may use that point too, by `targetNames`.
   */
  target: Type.Optional(Doubles),
});
export type ReducedOutput = Static<typeof ReducedOutput>;

/** A subdomain's tensor T by rows, and a matrix W for which W T Wᵀ ≤ I at the centre of the box. */
const SubdomainTensor = Type.Object({ entries: Coefficients, whitening: Doubles });
export type SubdomainTensor = Static<typeof SubdomainTensor>;

/**
 * A sum that the operator is no less than. Its first coefficient is the least eigenvalue of any
 * W T Wᵀ, and the listed ones follow. The operator's term q may fall short by θ_q slack_q.
 */
const Minorant = Type.Object({
  tensors: Type.Array(SubdomainTensor),
  coefficients: Coefficients,
  slack: Doubles,
});
export type Minorant = Static<typeof Minorant>;

/** What is known of y_q = vᵀA_q v / vᵀXv for every v, the terms being the minorant's if there is one. */
const CoercivityData = Type.Object({
  method: Type.Enum(['min-theta', 'subdomain-tensors', 'scm']),
  minorant: Type.Optional(Minorant),
  /** lower_q ≤ y_q ≤ upper_q. */
  lower: Doubles,
  upper: Doubles,
  /** Σ_q anchors_mq y_q ≥ constants_m, an anchor being a column. Only the SCM has more than one. */
  anchors: Columns,
  constants: Doubles,
});
export type CoercivityData = Static<typeof CoercivityData>;

/** log β as a cubic spline of some of the parameters, each scaled to run from 0 to 1. */
const InfSupData = Type.Object({
  method: Type.Literal('interpolation'),
  axes: Integers,
  centres: Columns,
  /** One for each centre, then the constant, and one for each axis. */
  weights: Doubles,
  /** The interpolated constant is multiplied by this. */
  safety: Type.Number({ exclusiveMinimum: 0, maximum: 1 }),
});
export type InfSupData = Static<typeof InfSupData>;

/** A symmetric form Σ θ_q y_q with coefficients of its own, and what bounds it from below. */
const FormData = Type.Object({ ...CoercivityData.properties, coefficients: Coefficients });
export type FormData = Static<typeof FormData>;

/** A flow's blocks, each beside its own at the centre of the box. A scalar state has only the first. */
const FlowData = Type.Object({
  /** A is within a factor of `margin` of what the tensors say; or else it is a form, as is −A. */
  viscous: Type.Union([
    Type.Object({ tensors: Type.Array(SubdomainTensor), margin: Type.Number({ minimum: 1 }) }),
    Type.Object({ own: FormData, negated: Type.Optional(FormData) }),
  ]),
  coupling: Type.Optional(FormData),
  stabilisation: Type.Optional(FormData),
  /** The velocity's norm is that of A_c over the first, and the pressure's that of S_c over the second. */
  scales: Doubles,
});
export type FlowData = Static<typeof FlowData>;

/** What an optimality system needs beside its state's stability. U is the penalty at the centre. */
const ControlData = Type.Object({
  /** The penalty in U. */
  penalty: FormData,
  /** Negated: the cost's Hessian in A_c. */
  curvature: Type.Optional(FormData),
  /** The largest norm of each block of the state that a unit control causes at the centre. */
  response: Doubles,
  /** Negated: the largest residual that this state leaves elsewhere, in A_c and S_c. */
  defect: FormData,
});
export type ControlData = Static<typeof ControlData>;

/** The proof for a saddle point, whose blocks each have a norm that is no less than X's. */
const SaddleData = Type.Object({
  method: Type.Literal('schur-complement'),
  flow: FlowData,
  control: Type.Optional(ControlData),
  /** The proof's operator is within shift + Σ |θ_q| slack_q of the full one, in X. */
  slack: Doubles,
  shift: Type.Number({ minimum: 0 }),
  /** No block's norm exceeds X's by more than this factor. */
  stretch: Type.Number({ minimum: 1 }),
});
export type SaddleData = Static<typeof SaddleData>;

/** The operator [[K, C], [0, H]]: K and H as they would be alone, and C's terms. */
const StagedData = Type.Object({
  method: Type.Literal('staged'),
  stages: Type.Array(
    Type.Object({ operator: MatrixTerms, stability: Type.Union([CoercivityData, KornData]) }),
    { minItems: 2, maxItems: 2 },
  ),
  coupling: MatrixTerms,
});
export type StagedData = Static<typeof StagedData>;

export const StabilityData = Type.Union([
  CoercivityData,
  InfSupData,
  SaddleData,
  KornData,
  StagedData,
]);
export type StabilityData = Static<typeof StabilityData>;

/** All that the evaluator needs. Training has one at every step. */
export const ReducedSystem = Type.Object({
  parameters: Type.Array(ParameterRange),
  /** Whether the operator is symmetric, and whether it is positive definite as well. */
  symmetric: Type.Boolean(),
  definite: Type.Boolean(),
  operator: MatrixTerms,
  load: Sum,
  /** The share by which a norm taken through X's computed factor may be too small. */
  normSlack: Type.Number({ minimum: 0 }),
  /** The share of itself by which assembly may have changed each term of a coefficient. */
  assemblyLoss: Type.Optional(Type.Number({ minimum: 0 })),
  stability: StabilityData,
  state: ReducedEquation,
  outputs: Type.Array(ReducedOutput),
});
export type ReducedSystem = Static<typeof ReducedSystem>;

export const ReducedModel = Type.Object({
  ...ModelData.properties,
  ...ReducedSystem.properties,
  /** Maxima and minima. They stand apart from the outputs, so that an earlier release only lacks them. */
  extremes: Type.Optional(Type.Array(StoredExtreme)),
});
export type ReducedModel = Static<typeof ReducedModel>;

const FullBasis = Type.Object({
  basis: Type.Array(Doubles),
  /** A proved saddle point's vectors lie in one block each, and leave out their zeros at both ends. */
  starts: Type.Optional(Integers),
});

/** The full-size data that only a field needs, in the order of the user's unknowns. */
export const FieldData = Type.Object({
  ...FullBasis.properties,
  /** The outputs' adjoint bases, if training was asked to keep them. */
  adjoints: Type.Optional(
    Type.Array(Type.Object({ output: Type.String(), ...FullBasis.properties })),
  ),
  /** Under control, the output that is made least. */
  cost: Type.Optional(Type.String()),
  /** The prescribed values, to which the basis adds the rest. */
  lifting: Type.Array(Type.Object({ coefficient: Type.String(), vector: Doubles })),
  /** No error in the state changes an unknown by more than its weight times the error's norm. */
  weights: Type.Optional(Doubles),
  mesh: Type.Optional(StoredMesh),
  operators: Type.Optional(Type.Array(StoredOperator)),
});
export type FieldData = Static<typeof FieldData>;

/** The most greedy steps that any basis has. */
export function modelSize({ state, outputs }: ReducedSystem): number {
  return Math.max(
    state.steps.length,
    ...outputs.map(({ form }) => form?.adjoint.steps.length ?? 0),
  );
}
