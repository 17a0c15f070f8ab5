import type { Parameter } from '@ritz/expression';
import type { Derivatives, Order } from './derivatives.ts';
import type { FieldArrays } from './field-arrays.ts';
import type {
  ErrorBoundAnswer,
  FieldQuery,
  Guarantee,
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
  /** Brings the fields above up to date. */
  evaluate(): this;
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
  /** Checks a request's targets. What it gives puts them in force, and is called before any move. */
  readTargets(targets?: Targets): () => TargetFields | undefined;
  moveTo(point: readonly number[], size: number, order: Order): void;
  /** The least size up to `most` whose relative state bound at the point meets the tolerance. */
  sizeFor(point: readonly number[], tolerance: number, most: number): number | undefined;
  describeState(): Pick<ErrorBoundAnswer, 'state' | 'residualNorm' | 'stability'>;
  /** `data` is the field section of the model's file. */
  describeFields(query: FieldQuery, data: FieldSection): Pick<FieldArrays, 'fields' | 'mesh'>;
}

/** The full-size data of a model. All but whether it has a mesh is its kind's own. */
export interface FieldSection {
  readonly mesh?: object;
}
