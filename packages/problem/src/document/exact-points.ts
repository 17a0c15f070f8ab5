import Type from 'typebox';
import { closed } from './fields.ts';
import { LIMITS } from './limits.ts';

const Point = Type.Record(Type.String(), Type.Number());

export const ExactPoints = Type.Array(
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
