// A modal model is a steady one with a second basis V, for the modes of A v = λ M v. All its code
// works with ν = 1/λ, in descending order. docs/contributing/frequencies.md has the proofs.
import { Doubles } from '@ritz/model';
import Type, { type Static } from 'typebox';
import {
  FieldData,
  MatrixTerms,
  modelSize,
  ReducedEquation,
  ReducedModel,
} from '../reduced-model.ts';

export const ModeData = Type.Object({
  /** The outputs that are frequencies. The steady model holds a zero in the place of each. */
  frequencies: Type.Array(
    Type.Object({ name: Type.String(), mode: Type.Integer({ minimum: 1 }) }),
    {
      minItems: 1,
    },
  ),
  /** Each term, with its coefficient, is semidefinite. They are never merged. */
  mass: MatrixTerms,
  /** Its operator is A V, its coupling M V, and its source the anchor's loads L. */
  equation: ReducedEquation,
  /** M ≤ b (level X + L Lᵀ), if no coefficient of the mass is larger than b times its weight. */
  anchor: Type.Object({ weights: Doubles, level: Type.Number({ exclusiveMinimum: 0 }) }),
});
export type ModeData = Static<typeof ModeData>;

export const ModalModel = Type.Object({ ...ReducedModel.properties, modes: ModeData });
export type ModalModel = Static<typeof ModalModel>;

export const ModalField = Type.Object({ ...FieldData.properties, modes: Type.Array(Doubles) });
export type ModalField = Static<typeof ModalField>;

/** All that the modes' evaluator needs. Training has one at every step. */
export type ModalSystem = Pick<
  ModalModel,
  'parameters' | 'operator' | 'stability' | 'normSlack' | 'assemblyLoss' | 'modes'
>;

/** Every mode up to the highest frequency's is bounded, and is a field. */
export function modeCount({ frequencies }: { frequencies: readonly { mode: number }[] }): number {
  return Math.max(...frequencies.map(({ mode }) => mode));
}

export function modalSize(model: ModalModel): number {
  return Math.max(modelSize(model), model.modes.equation.steps.length);
}
