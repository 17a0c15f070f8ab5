import Type, { type Static } from 'typebox';
import { Doubles } from './file/arrays.ts';

export const MOST_FACTORS = 6;

/** A function of the box's coordinates, which run from −1 to 1. It is the sum of its terms and bumps. */
const Smooth = Type.Object({
  /** Each is a weight times some coordinates. */
  terms: Type.Array(
    Type.Object({
      weight: Type.Number(),
      axes: Type.Array(Type.Integer({ minimum: 0 }), { maxItems: MOST_FACTORS }),
    }),
    { maxItems: 300 },
  ),
  /** Each is its height over 1 + r², r being the distance from its centre with each axis times its sharpness. */
  bumps: Type.Optional(Type.Object({ centres: Doubles, heights: Doubles, sharpness: Doubles })),
});
export type Smooth = Static<typeof Smooth>;

/** The error is about |value|^power · exp(size) · √(factor² + floor²). */
const ErrorFit = Type.Object({
  power: Type.Enum([0, 0.5, 1]),
  size: Smooth,
  factor: Smooth,
  floor: Type.Number({ minimum: 0 }),
});
export type ErrorFit = Static<typeof ErrorFit>;

/** What a model knows of its mesh's error. */
export const MeshErrorData = Type.Object({
  /** For each parameter, whether its coordinate goes by its logarithm. */
  logs: Type.Array(Type.Boolean()),
  /** The shortest and the longest step of `inStep`, whose last coordinate goes by the step's logarithm. */
  steps: Type.Optional(
    Type.Array(Type.Number({ exclusiveMinimum: 0 }), { minItems: 2, maxItems: 2 }),
  ),
  outputs: Type.Array(
    Type.Object({
      name: Type.String(),
      steady: ErrorFit,
      /** After one step from the initial state. */
      inStep: Type.Optional(ErrorFit),
      /** It is a misfit or depends on one, so the estimate is only for the document's targets. */
      ofTarget: Type.Optional(Type.Boolean()),
      singular: Type.Optional(Type.Boolean()),
    }),
  ),
});
export type MeshErrorData = Static<typeof MeshErrorData>;
