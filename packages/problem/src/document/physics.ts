import Type, { type Static } from 'typebox';
import { ControlEntry } from './control.ts';
import { byName, closed, Datum, formula, partNames, perAxis } from './fields.ts';
import { FLOW_OUTPUT, Stokes } from './stokes.ts';

const element = Type.Optional(
  Type.Enum(['P1', 'P2'], { description: 'Linear or quadratic elements. Default: `P2`.' }),
);

const Material = Type.Object(
  {
    diffusion: Type.Optional(
      Type.Union([...Datum.anyOf, perAxis(perAxis(Datum, 'A row.'), 'A symmetric tensor.')], {
        description: 'K, a scalar or a tensor. Default: 1.',
      }),
    ),
    convection: Type.Optional(perAxis(Datum, 'The velocity b.')),
    reaction: Type.Optional(formula('c.')),
    source: Type.Optional(formula('f.')),
  },
  closed,
);
export type Material = Static<typeof Material>;

const value = Type.Optional(formula('The value of the solution there.'));

const Condition = Type.Object(
  {
    value,
    flux: Type.Optional(formula('What flows in through each unit of area.')),
    transfer: Type.Optional(formula('h in K ∇u·n + h (u − ambient) = flux.')),
    ambient: Type.Optional(formula('For `transfer`. Default: 0.')),
  },
  closed,
);
export type Condition = Static<typeof Condition>;

const BOUNDARIES =
  'By name; `otherwise` is the outer boundary that has no other condition. Default: no flux.';

const Diffusion = Type.Object(
  {
    type: Type.Literal('diffusion'),
    element,
    ...Material.properties,
    regions: byName(Material, 'By name: what differs in a region.'),
    boundaries: byName(Condition, BOUNDARIES),
    control: Type.Optional(ControlEntry),
  },
  { ...closed, description: '−∇·(K ∇u) + b·∇u + c u = f.' },
);

const PotentialFlow = Type.Object(
  {
    type: Type.Literal('potential-flow'),
    element,
    boundaries: byName(
      Type.Object({ value, flux: Type.Optional(formula('The speed of the inflow.')) }, closed),
      BOUNDARIES,
    ),
    density: Type.Optional(formula('Default: 1.')),
    freeStream: Type.Optional(
      Type.Object(
        {
          speed: Type.Optional(formula('Default: 1.')),
          pressure: Type.Optional(formula('Default: 0.')),
        },
        { ...closed, description: "The undisturbed flow, for Bernoulli's equation." },
      ),
    ),
  },
  { ...closed, description: '−Δφ = 0, for the velocity −∇φ.' },
);

export const Physics = Type.Union([Diffusion, PotentialFlow, Stokes], {
  description: 'The equation to solve on `geometry` or `mesh`.',
});
export type Physics = Static<typeof Physics>;
export type ScalarPhysics = Exclude<Physics, Stokes>;

const integrand = (what: string): Type.TOptional<typeof Datum> =>
  Type.Optional(formula(`${what} of an expression that is at most quadratic in the solution.`));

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
  ...FLOW_OUTPUT,
};
