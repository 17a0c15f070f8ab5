// Defaults are in the descriptions only: a validator that filled in `default` would turn an absent
// option into one that overrides an example's own.
import Type, { type Static } from 'typebox';
import { closed } from './fields.ts';
import { LIMITS } from './limits.ts';

const Point = Type.Record(Type.String(), Type.Number());

const ExactPoints = Type.Array(
  Type.Object(
    { parameters: Point, targets: Type.Optional(Type.Record(Type.String(), Point)) },
    closed,
  ),
  {
    maxItems: LIMITS.exactPoints,
    description:
      'Queries whose outputs, gradients and Hessians the model is to give exactly. ' +
      'An optimization that enriches the basis adds its own.',
  },
);

export const TrainingOptions = Type.Object(
  {
    tolerance: Type.Optional(
      Type.Number({
        exclusiveMinimum: 0,
        description:
          'The largest relative bound of the state, of each adjoint and of each frequency, over the training samples. Default: 1e-6, or 1e-4 if nonlinear.',
      }),
    ),
    maxSize: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: LIMITS.maxSize,
        description: 'The most greedy steps for each basis. Default: 100.',
      }),
    ),
    maxCells: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: LIMITS.maxCells,
        description:
          'The most cells that the box is cut into, where one model falls short. ' +
          'Default: 32, fewer for a large mesh, and 1 if maxSize is given.',
      }),
    ),
    samples: Type.Optional(
      Type.Integer({
        minimum: 1,
        maximum: LIMITS.samples,
        description: 'The number of training points. Default: 1000, or 100 if nonlinear.',
      }),
    ),
    seed: Type.Optional(
      Type.Integer({
        minimum: 0,
        maximum: 2 ** 32 - 1,
        description: 'Fixes the training points. Default: 1.',
      }),
    ),
    greedy: Type.Optional(
      Type.Enum(['two-samplings', 'one-sampling', 'sensitivities', 'projection-error'], {
        description: 'How the greedy chooses points, and what it adds. Default: two-samplings.',
      }),
    ),
    targets: Type.Optional(
      Type.Enum(['fixed', 'varying'], {
        description:
          '`varying` trains misfits for the targets that requests may give. Default: fixed.',
      }),
    ),
    adjointFields: Type.Optional(
      Type.Boolean({
        description:
          "Keeps each output's adjoint basis in the model, for the field `adjoint.OUTPUT`. Default: false.",
      }),
    ),
    supremizers: Type.Optional(
      Type.Enum(['snapshot', 'each-term', 'query', 'none'], {
        description: 'What keeps a reduced saddle point stable. Default: snapshot.',
      }),
    ),
    norm: Type.Optional(
      Type.Enum(['inner-product', 'energy'], {
        description:
          'The norm in which the greedy measures bounds; `energy` is for symmetric operators. ' +
          'Default: `inner-product`.',
      }),
    ),
    exactAt: Type.Optional(ExactPoints),
  },
  closed,
);
export type TrainingOptions = Static<typeof TrainingOptions>;
