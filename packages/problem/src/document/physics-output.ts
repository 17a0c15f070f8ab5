import Type from 'typebox';
import { Datum, formula, partNames, perAxis } from './fields.ts';
import { FLOW_OUTPUT } from '../physics/stokes/schema.ts';
import { PHYSICS } from '../physics/table.ts';

const integrand = (what: string): Type.TOptional<typeof Datum> =>
  Type.Optional(
    formula(`${what} of an expression. In a linear model it is at most quadratic in the solution.`),
  );

/** The keys of an output of `physics`. */
export const PHYSICS_OUTPUT = {
  integral: integrand('The integral'),
  mean: integrand('The mean'),
  value: integrand('The value at a point'),
  misfit: Type.Optional(
    Type.Enum(['L2', 'H1', 'gradient'], {
      description: 'Half the square of this norm of the distance from `target`.',
    }),
  ),
  over: Type.Optional(partNames('Regions, or else boundaries. Default: the whole domain.')),
  at: Type.Optional(
    perAxis(formula('A coordinate.'), 'For `value`: a point that moves as the mesh does.'),
  ),
  atReference: Type.Optional(
    perAxis(formula('A constant.'), "For `value`: a point in the mesh's own coordinates."),
  ),
  target: Type.Optional(
    Type.Union(
      [
        ...Datum.anyOf,
        perAxis(Datum, 'A velocity.'),
        Type.Record(Type.String(), formula('A constant.')),
      ],
      {
        description: 'A function of position, or the parameter point whose solution is meant.',
      },
    ),
  ),
  quantity: Type.Optional(
    Type.Enum([...new Set(Object.values(PHYSICS).flatMap(({ quantities = [] }) => quantities))], {
      description: 'A quantity of the physics.',
    }),
  ),
  ...FLOW_OUTPUT,
};
