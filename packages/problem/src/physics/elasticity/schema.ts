import Type, { type Static } from 'typebox';
import {
  axisymmetric,
  byName,
  closed,
  Coefficient,
  Datum,
  formula,
  perAxis,
} from '../../document/fields.ts';
import { element, Heat } from '../diffusion/schema.ts';

const Solid = Type.Object(
  {
    modulus: Type.Optional(formula("Young's modulus, which may depend on the parameters.")),
    poisson: Type.Optional(formula("Poisson's ratio, over -1 and under 0.5.")),
    density: Type.Optional(formula('The mass of a unit of volume.')),
    thickness: Type.Optional(formula('Of a plane body. Default: 1.')),
    expansion: Type.Optional(formula('The linear strain for each degree.')),
    stressFree: Type.Optional(formula('The temperature at which it has not expanded.')),
  },
  closed,
);
export type Solid = Static<typeof Solid>;

const Support = Type.Union([
  Type.Enum(['clamped', 'symmetry', 'free']),
  Type.Object(
    {
      displacement: Type.Optional(perAxis(Datum, 'A value for each axis, or `free`.')),
      spring: Type.Optional(
        Type.Union([...Coefficient.anyOf, perAxis(Coefficient, 'One for each axis.')], {
          description: 'The traction with which the ground resists each unit of displacement.',
        }),
      ),
      traction: Type.Optional(perAxis(Datum, 'A force on each unit of area.')),
      pressure: Type.Optional(formula('A traction of this size along the inward normal.')),
      force: Type.Optional(perAxis(Coefficient, 'A total force, spread evenly over the area.')),
    },
    closed,
  ),
]);
export type Support = Static<typeof Support>;

export const Elasticity = Type.Object(
  {
    type: Type.Literal('elasticity'),
    plane: Type.Optional(
      Type.Enum(['stress', 'strain'], {
        description: 'For a 2D shape: a thin plate, or a section of a long body.',
      }),
    ),
    axisymmetric,
    element,
    ...Solid.properties,
    gravity: Type.Optional(perAxis(Datum, 'An acceleration, which acts on the density.')),
    temperature: Type.Optional(formula('A given temperature, which may depend on position.')),
    heat: Type.Optional(Heat),
    regions: byName(Solid, 'By name: what differs in a region.'),
    boundaries: byName(
      Support,
      'By name; `otherwise` is the outer boundary that has no other condition. Default: free.',
    ),
  },
  { ...closed, description: 'Small displacements of an isotropic elastic body.' },
);
export type Elasticity = Static<typeof Elasticity>;
