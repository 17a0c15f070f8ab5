import type { Expression, Interval, Parameter, Taylor, TaylorBox } from '@ritz/expression';
import type { Derivatives, Order } from './derivatives.ts';
import type { FieldArrays } from './field-arrays.ts';
import type {
  ErrorBoundAnswer,
  FieldQuery,
  Guarantee,
  Place,
  TargetFields,
  Targets,
} from './schemas/index.ts';

/** An output at its model's present point. Its arrays are jets, and are reused at the next point. */
export interface BoundedOutput {
  readonly name: string;
  readonly value: Float64Array;
  readonly bound: Float64Array;
  readonly lower: number;
  readonly upper: number;
  /** If that is what it is. Its variables are the parameters, and then the model's outputs. */
  readonly expression?: Expression;
  /** Whether its gradient can jump, if none of `expression`, `locate` and `leads` shows that. */
  readonly hasKinks?: boolean;
  /** Why it has no answer here, though the model has. A value or derivative then has an infinite bound. */
  readonly fault?: string;
  /** Brings the fields above up to date. */
  evaluate(): this;
  /** Only a maximum or minimum has it. It gives where the last evaluation found that. */
  locate?(): Place;
  /**
   * Only an output that is one of several smooth branches has it. It gives lower bounds of how far the
   * last evaluation's branch is from each rival. There is no kink while all stay positive.
   */
  leads?(): number[];
}

/**
 * A model of any kind, as queries and studies see it. Move it to a point, and then evaluate the
 * outputs that are wanted. Where it can give no answer, it throws an `InputError`.
 */
export interface Surrogate {
  readonly parameters: readonly Parameter[];
  readonly guarantee: Guarantee;
  /** The most greedy steps that a query can use. */
  readonly size: number;
  readonly outputs: readonly BoundedOutput[];
  readonly derivatives: Derivatives;
  /** About how many operations all the outputs take at one point, for each derivative. */
  readonly work: number;
  /** The memory that its queries may take and then keep, beside a copy of the model's arrays. */
  readonly scratchBytes?: number;
  /** Present if the model can run in time. */
  readonly dynamics?: Dynamics;
  /** Present if some of its outputs can be bounded over a whole box of parameters. */
  readonly boxes?: BoxBounds;
  /** In a local model, the number of the cell that answers at a point. */
  cellAt?(point: readonly number[]): number;
  /**
   * Each changes sign at a kink of the problem's data, where any output's gradient can jump. Its first
   * variables are the parameters, and the others may have any value.
   */
  kinks?(): readonly Expression[];
  /** Checks a request's targets. What it gives puts them in force, and is called before any move. */
  readTargets(targets?: Targets): () => TargetFields | undefined;
  /**
   * A hint that the next moves are to these very arrays, in turn and with order 0. A model may then
   * work on several at once, and gives exactly the same answers. The arrays must not change.
   */
  expect?(points: readonly (readonly number[])[]): void;
  moveTo(point: readonly number[], size: number, order: Order): void;
  /** The least size up to `most` whose relative state bound at the point meets the tolerance. */
  sizeFor(point: readonly number[], tolerance: number, most: number): number | undefined;
  describeState(): Pick<ErrorBoundAnswer, 'state' | 'residualNorm' | 'stability'>;
  /** `data` is the field section of the model's file. */
  describeFields(query: FieldQuery, data: FieldSection): DescribedFields;
}

/**
 * Bounds that hold at every point of a part of the model's box. An output is known by its name,
 * and one that has an `expression` is left to the caller.
 */
export interface BoxBounds {
  covers(output: string): boolean;
  /** A face between two cells that passes through the box. Such a box has no bounds until it is cut there. */
  seamIn?(sides: readonly Interval[]): { readonly axis: number; readonly at: number } | undefined;
  /**
   * Moves the model. Until its next move, this gives a form that holds the full model's output. The
   * form is unbounded if the box is too wide.
   */
  over(box: TaylorBox, size: number): (output: string) => Taylor;
}

/** It has a guarantee only where a field's bound is worth less than the model's. */
type DescribedFields = Pick<FieldArrays, 'fields' | 'mesh' | 'others'> & { guarantee?: 'estimate' };

/** What a run leaves behind. Only its kind of model can read `numbers`. */
export interface Moment {
  readonly time: number;
  readonly point: readonly number[];
  readonly size: number;
  readonly numbers: readonly number[];
}

/** A run, checked: every parameter is within its range, and only signals change. */
export interface Schedule {
  /** The length of each step, and the time at its end. */
  readonly steps: readonly number[];
  readonly times: readonly number[];
  /** For each parameter, its value, or its values in the steps. */
  readonly values: readonly (number | readonly number[])[];
  /** It starts at an earlier moment, at the steady state of some other values, or else as the document says. */
  readonly moment?: Moment;
  readonly from?: readonly (number | undefined)[];
}

export interface Stepping {
  readonly size: number;
  readonly order: Order;
  /** Their places among the model's. */
  readonly outputs: readonly number[];
  /** If false, the bounds that it gives mean nothing, and it is faster. */
  readonly bounded: boolean;
  /** For a search. Otherwise a value may jump by a little of its bound as the parameters move. */
  readonly smooth?: boolean;
}

/** A step's outputs, as jets, and what makes the moment at its end. Both are reused at the next step. */
export interface StepResult {
  readonly outputs: readonly {
    readonly value: Float64Array;
    readonly bound: Float64Array;
    /** The value without its correction by the adjoint, as an unbounded run gives it. */
    readonly plain: number;
    /** The same object for as long as the place stays the same. */
    locate?(): Place;
  }[];
  moment(): Moment;
}

/**
 * Steps with fixed matrices. Each matrix is by columns, and applies to the first entries of the vector
 * (weights of the inputs' corners, last x, x, last z, z). An equation is zero at its solution, x or z.
 */
export interface Recurrence {
  readonly request: {
    readonly point: readonly number[];
    readonly inputs: readonly number[];
    readonly outputs: readonly number[];
    readonly step: number;
    readonly size: number;
  };
  readonly equation: number[][];
  /** The residual's dual norm is at most slack · (‖residual v‖ + floor · |v|). */
  readonly residual: number[][];
  readonly floor: number[];
  readonly slack: number;
  /** F becomes fade · F + (drive · that norm)². */
  readonly drive: number;
  readonly fade: number;
  readonly outputs: readonly {
    readonly equation: number[][];
    readonly value: number[];
    readonly floor: number[];
    /** The bound's factors of √F, of z's largest defect and of its largest ‖z‖₁. */
    readonly gains: number[];
  }[];
}

export interface Dynamics {
  /** The shortest step that it was trained for. */
  readonly step: number;
  /** For each parameter, whether it may change during a run. */
  readonly signals: readonly boolean[];
  /** Derivatives are with respect to the parameters that have one value. */
  run(schedule: Schedule, how: Stepping, visit: (k: number, result: StepResult) => void): void;
  fieldsAt(
    moment: Moment,
    query: FieldQuery,
    data: FieldSection,
  ): Pick<FieldArrays, 'fields' | 'mesh'>;
  /** Those of the open parameters that a recurrence at this point can take as its inputs. */
  affineInputs(open: readonly number[], point: readonly number[]): number[];
  recurrence(request: Recurrence['request']): Recurrence;
  /** Near the steady state at a point: M x′ + A x = A S δμ + G δμ′, and outputs C x + R x′. All are by columns. */
  linearise(
    point: readonly number[],
    size: number,
  ): Record<'M' | 'A' | 'S' | 'G' | 'C', number[][]> & { R?: number[][] };
}

/** The full-size data of a model. All but these is its kind's own. */
export interface FieldSection {
  readonly mesh?: object;
  /** How `mesh.tolerance` refined the document's mesh. Training alone reads and checks it. */
  readonly refinement?: unknown;
  /** In a local model, what each cell has of its own. Those that were not read are missing. */
  readonly parts?: readonly (object | undefined)[];
}
