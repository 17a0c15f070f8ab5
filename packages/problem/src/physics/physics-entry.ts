import type { FieldPath } from '@ritz/errors';
import type { Quantity } from '@ritz/fem';
import type { Static, TSchema } from 'typebox';
import type { FormulaReader } from '../document/formulas.ts';

/** What reading a document needs to know of a physics. It loads no finite element code. */
export interface PhysicsEntry<Schema extends TSchema = TSchema> {
  /** Of the document's `physics`. */
  readonly schema: Schema;
  /** What outputs call the solution's components. */
  readonly unknowns: readonly string[];
  /** Those of them that make a vector, which misfits compare and controls push. */
  readonly vector?: readonly string[];
  /** What else outputs may use, such as stresses. */
  readonly symbols?: readonly string[];
  /** Short names, for `max` and `min`, of the lengths of some lists of expressions. */
  readonly lengths?: ReadonlyMap<string, (dimension: number) => readonly string[]>;
  /** Reads all its expressions, and refuses what the schema cannot. */
  read(physics: Static<Schema>, formula: FormulaReader): unknown;
  /** The key that multiplies ∂u/∂t, if the physics can run in time. */
  readonly mass?: { readonly key: string; isGiven(physics: Static<Schema>): boolean };
  /** Likewise the key that multiplies ∂²u/∂t², if it can have frequencies. */
  readonly inertia?: PhysicsEntry<Schema>['mass'] & {
    /** Why this problem can have none. */
    obstacle?(physics: Static<Schema>): string | undefined;
  };
  /** What an output's `quantity` may be. */
  readonly quantities?: readonly string[];
  /** The unknowns and quantities that only some of its problems have. */
  extend?(physics: Static<Schema>): Record<'unknowns' | 'quantities', readonly string[]>;
  /** Reads an output that has the key `quantity`. */
  readQuantities?(output: object, path: FieldPath, formula: FormulaReader): Quantity[];
}
