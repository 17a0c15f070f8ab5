import type { Expression, Parameter } from '@ritz/expression';
import type { Pieces, Sites, Space, Stiffness } from '@ritz/fem';
import type { MeshData } from '@ritz/field';
import type { SparseMatrix } from '@ritz/linalg';
import type { Shape } from '@ritz/mesh';
import type { NonlinearEquations } from './nonlinear-system.ts';

interface Term {
  /** Where the user wrote it, for messages: `system.operator[1] (a1.mtx)`. */
  readonly label: string;
  readonly coefficient: Expression;
}

export interface MatrixTerm extends Term {
  readonly matrix: SparseMatrix;
  /** Where assembly proves it, the sign of a mass or Robin matrix, which is then semidefinite. */
  readonly sign?: number;
}

export interface VectorTerm extends Term {
  readonly vector: Float64Array;
  /** In a load or an output, how far each entry may be from the true one: what interpolation left out. */
  readonly doubt?: Float64Array;
  /** With a zero vector, the largest such errors that were seen, times a margin. None is taken to have a larger norm. */
  readonly worst?: readonly Float64Array[];
}

export type { Sites };

/** The largest value of a quantity at some sites, or with the sign −1 the least. */
export interface Extremum {
  readonly sign: 1 | -1;
  /** Whether the quantity is the length of its components. Otherwise it has one. */
  readonly isLength: boolean;
  readonly groups: readonly Sites[];
  /** The most that a change of the solution with unit energy can change it at any site. */
  readonly perEnergy?: Expression;
}

/** s = uᵀ S u + lᵀ u + constant. */
export interface Output {
  readonly name: string;
  readonly quadratic: readonly MatrixTerm[];
  readonly linear: readonly VectorTerm[];
  readonly constant: Expression;
  /** Terms that cancelled in `constant`, which may be off by the assembly's loss of each. */
  readonly cancelled?: readonly Expression[];
  /** Interpolation may have changed `constant` by the sum of their magnitudes. */
  readonly doubts?: readonly Expression[];
  /** In a run it loses the rate of change of the first of these, which starts as the second. */
  readonly stored?: readonly [linear: Output, constant: Output];
  /** Makes it a misfit: u − z takes the place of u, z being the solution at this parameter point. */
  readonly target?: readonly number[];
  /** Makes it a maximum or minimum. Its other parts are then zero. */
  readonly extremum?: Extremum;
}

/** Dirichlet conditions. The operator's rows and the load's entries of these unknowns are ignored. */
export interface Prescribed {
  /** Ascending. */
  readonly unknowns: Int32Array;
  /** Full-length vectors that are zero at every other unknown. */
  readonly values: readonly VectorTerm[];
}

/** The operator once more, as Σ_s ∫_s ∇v · T_s(μ) ∇u plus other terms, for its stability bound. */
export interface Subdomains {
  /** Each distinct T_s, symmetric, 2×2 or 3×3. One stands for its positive multiples too. */
  readonly tensors: readonly (readonly (readonly Expression[])[])[];
  /** The sum over the subdomains, at the centre of the parameter box. */
  readonly diffusion: SparseMatrix;
  /** It is that sum times this, a little under 1. */
  readonly understated?: number;
  /** What assembly knows of the eigenvalues of the operator's terms, in their order. */
  readonly pieces?: Pieces;
  /** The same at the centre of a cell. */
  readonly diffusionAt?: (point: readonly number[]) => SparseMatrix;
  /**
   * Robin, reaction and convection terms, grouped so that they are semidefinite or skew if they can be.
   * Their coefficients combine the operator's. One as it was `written` is nearly equal, and simpler.
   */
  readonly others: readonly (MatrixTerm & { readonly written?: Expression })[];
}

/** One of two coercive problems, in unknowns of its own. */
export type Stage = Pick<AffineSystem, 'unknowns' | 'operator' | 'subdomains' | 'stiffness'> & {
  readonly prescribed: Prescribed;
};

/**
 * The operator once more, as [[K, C], [0, weight · H]], for its stability bound. K is the driven
 * stage's operator and H the driver's. A term that has entries in C has no others.
 */
export interface Stages {
  readonly driven: Stage;
  readonly driver: Stage;
  /** A power of two. */
  readonly weight: number;
}

/** Makes the system M(μ) u′ + A(μ) u = f(μ). The mass's rows of prescribed unknowns are ignored. */
export interface Evolution {
  /** The shortest step to train for. */
  readonly step: number;
  /** Each term, with its coefficient, is symmetric and semidefinite everywhere in the box. */
  readonly mass: readonly MatrixTerm[];
  /** The state at time 0, at every unknown. */
  readonly initial: readonly VectorTerm[];
}

/** The free vibration A(μ) v = λ M(μ) v, in which prescribed unknowns do not move. */
export interface Vibration {
  /** As an evolution's. */
  readonly mass: readonly MatrixTerm[];
  /** The outputs that are √λ / 2π of a mode, counted from 1. Each is among `outputs` as a zero. */
  readonly frequencies: readonly { readonly name: string; readonly mode: number }[];
}

/** Some unknowns have no equation. They take the values that make an output least. */
export interface Control {
  /** Ascending, and not prescribed. The operator's rows and the load's entries there are ignored. */
  readonly unknowns: Int32Array;
  /** The name of an output that is strictly convex in the controls, and no misfit. */
  readonly cost: string;
  /** A part of the cost's quadratic terms, in the controls alone. It says that the rest is semidefinite. */
  readonly penalty?: readonly MatrixTerm[];
  /** The cost is divided by this, and with it the adjoint, to balance them. Default: 1. */
  readonly scale?: number;
}

/** A named field, as a linear map of the solution. Under control the adjoint follows the state. */
export interface FieldOperator {
  readonly name: string;
  /** The values at each node, if the field is on the mesh's nodes. */
  readonly components?: number;
  /** Applies to the solution from `offset` on. */
  readonly extraction: SparseMatrix;
  readonly offset?: number;
  /** Of the norm of one component. */
  readonly gram: SparseMatrix;
  /** How many times larger an error can be in that norm than in the system's inner product. */
  readonly scale: Expression;
  /** Weights of the values that give their mean, if that is to be taken away. */
  readonly mean?: readonly VectorTerm[];
}

export interface TrainingSettings {
  readonly tolerance: number;
  readonly maxSize: number;
  readonly maxCells: number;
  /** A box whose bounds are under this is not cut for accuracy. Default: the tolerance. */
  readonly cutAbove?: number;
  readonly samples: number;
  readonly seed: number;
  /** The norm in which the greedy measures relative bounds. */
  readonly norm: 'inner-product' | 'energy';
  readonly greedy: 'two-samplings' | 'one-sampling' | 'sensitivities' | 'projection-error';
  /** Whether misfits' adjoint bases are trained for their own targets, or for any. */
  readonly targets: 'fixed' | 'varying';
  /** Whether the model keeps its adjoints in full size, to give them as fields. */
  readonly adjointFields?: boolean;
  readonly supremizers: 'snapshot' | 'each-term' | 'query' | 'none';
  /** Queries at which the outputs and their first two derivatives are to be exact. */
  readonly exactAt?: {
    readonly parameters: NamedPoint;
    readonly targets?: Readonly<Record<string, NamedPoint>>;
  }[];
}

type NamedPoint = Readonly<Record<string, number>>;

/** An output that is an expression of the parameters and of earlier outputs. */
export interface ExpressionOutput {
  readonly name: string;
  /** Among all the outputs. */
  readonly place: number;
  /** Its variables are the parameters, and then all the outputs. */
  readonly expression: Expression;
}

/** What a full problem of any kind has. */
export interface Problem {
  /** The kind of model that is trained from it. Default: `steady`. */
  readonly kind?: string;
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly unknowns: number;
  readonly outputs: readonly { readonly name: string }[];
  /** Further outputs, which need no training. */
  readonly expressions?: readonly ExpressionOutput[];
  readonly training: TrainingSettings;
  /**
   * Signs that this is not the problem that the user meant. `ritz check` prints them, and the model's
   * training record carries them to its job, its description and the console.
   */
  readonly warnings?: readonly string[];
}

/**
 * A(μ) u = f(μ) as the user gave it. Sizes agree, every number is finite, and every coefficient is
 * defined on the whole parameter box.
 */
export interface AffineSystem extends Problem {
  readonly operator: readonly MatrixTerm[];
  readonly load: readonly VectorTerm[];
  readonly innerProduct?: SparseMatrix;
  readonly outputs: readonly Output[];
  /** Without it, training looks for Dirichlet conditions in the matrices. */
  readonly prescribed?: Prescribed;
  readonly subdomains?: Subdomains;
  /** A structure's operator once more, for its stability bound. */
  readonly stiffness?: Stiffness;
  readonly stages?: Stages;
  /** The unknowns that are pressures, ascending. They make the operator a symmetric saddle point. */
  readonly pressure?: Int32Array;
  /** A flow's velocity block is Σ_s ∫_s ∇v · T_s(μ) ∇u in each component, with these T_s. */
  readonly viscous?: Subdomains['tensors'];
  readonly control?: Control;
  readonly time?: Evolution;
  readonly vibration?: Vibration;
  readonly nonlinear?: NonlinearEquations;
  /** Whether some terms are an interpolant, with doubts that are only estimates. `assembledAt` has the true data. */
  readonly interpolated?: true;
  /** The share of itself by which each term of a coefficient may be off, if Ritz assembled them. */
  readonly assemblyLoss?: number;
  /** The same problem assembled at one point, with nothing expanded in the parameters or merged. */
  readonly assembledAt?: (point: readonly number[]) => AffineSystem;
  /** If Ritz assembled it. */
  readonly meshed?: () => Meshed;
  /** Where the unknowns are. Training passes it on with the full-size basis. */
  readonly mesh?: MeshData;
  readonly fields?: readonly FieldOperator[];
}

/** What a problem was assembled on. */
export interface Meshed {
  readonly shape: Shape;
  readonly space: Space;
  /** The limit for its elements. */
  readonly mostCells: number;
  /** The same problem on another mesh of its shape. */
  readonly on: (shape: Shape) => AffineSystem;
}

/** The part of a system that comes from its matrices, or from its physics. */
export type BuiltSystem = Omit<AffineSystem, 'name' | 'parameters' | 'training' | 'assembledAt'>;
