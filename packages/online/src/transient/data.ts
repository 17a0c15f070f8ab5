// A transient model is the steady model of its first step, (A + s M) u = f + s M (i u_0 − G), where G
// holds the prescribed values. Its coefficients have two more variables than the parameters: s, which
// is 1/Δt, and i, which is 1 if the step starts at the initial state.
import { Integers } from '@ritz/model';
import Type, { type Static } from 'typebox';
import { ReducedModel } from '../reduced-model.ts';

export const TransientModel = Type.Object({
  ...ReducedModel.properties,
  time: Type.Object({
    step: Type.Number({ exclusiveMinimum: 0 }),
    /** How many of the operator's terms, at its end, are s M. They are never merged. */
    masses: Type.Integer({ minimum: 1 }),
    /** The parameters that the mass or the shape depends on. */
    fixed: Integers,
    /** The places of the outputs that lose the rate of change of a stored amount. See storing.ts. */
    stores: Type.Optional(Integers),
  }),
});
export type TransientModel = Static<typeof TransientModel>;

/** Names for variables beside the parameters. Their length sets them apart from any user's. */
export function extraNames(
  parameters: readonly { name: string }[],
  stems: readonly string[],
): string[] {
  const padding = '_'.repeat(Math.max(...parameters.map(({ name }) => name.length)));
  return stems.map((stem) => stem + padding);
}

/** What the coefficients call s and i. */
export function stepNames(parameters: readonly { name: string }[]): string[] {
  return extraNames(parameters, ['s', 'i']);
}
