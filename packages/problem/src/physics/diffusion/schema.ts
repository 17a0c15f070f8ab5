import Type, { type Static } from 'typebox';
import { ControlEntry } from '../../document/control.ts';
import { axisymmetric, byName, closed, Datum, formula, perAxis } from '../../document/fields.ts';

export const element = Type.Optional(
  Type.Enum(['P1', 'P2'], { description: 'Linear or quadratic elements. Default: `P2`.' }),
);

const Tensor = Type.Union([
  ...Datum.anyOf,
  perAxis(perAxis(Datum, 'A row.'), 'A symmetric tensor.'),
]);
const tensor = (description: string): Type.TOptional<typeof Tensor> =>
  Type.Optional(Type.Union([...Tensor.anyOf], { description }));

const Material = Type.Object(
  {
    diffusion: tensor('K, a scalar or a tensor. Default: 1.'),
    conductivity: tensor('Another name for `diffusion`.'),
    convection: Type.Optional(perAxis(Datum, 'The velocity b.')),
    reaction: Type.Optional(formula('c.')),
    capacity: Type.Optional(formula('ρc, the factor of ∂u/∂t. It needs `time` or a frequency.')),
    source: Type.Optional(formula('f.')),
  },
  closed,
);
export type Material = Static<typeof Material>;

export const value = Type.Optional(formula('The value of the solution there.'));

const Condition = Type.Object(
  {
    value,
    flux: Type.Optional(formula('What flows in through each unit of area.')),
    transfer: Type.Optional(formula('h in K ∇u·n + h (u − ambient) = flux.')),
    ambient: Type.Optional(formula('For `transfer`. Default: 0.')),
    contact: Type.Optional(formula('Between regions: the flux is this times the jump in u.')),
  },
  closed,
);
export type Condition = Static<typeof Condition>;

export const BOUNDARIES =
  'By name; `otherwise` is the outer boundary that has no other condition. Default: no flux.';

export const Diffusion = Type.Object(
  {
    type: Type.Literal('diffusion'),
    element,
    axisymmetric,
    ...Material.properties,
    regions: byName(Material, 'By name: what differs in a region.'),
    boundaries: byName(Condition, BOUNDARIES),
    control: Type.Optional(ControlEntry),
  },
  { ...closed, description: '−∇·(K ∇u) + b·∇u + c u = f.' },
);
/** Diffusion as part of another physics. */
export const Heat = Type.Object(
  {
    ...Material.properties,
    regions: Diffusion.properties.regions,
    boundaries: Diffusion.properties.boundaries,
  },
  {
    ...closed,
    description: 'A steady heat problem, with the keys of diffusion. Its solution is `T`.',
  },
);
export type Diffusion = Static<typeof Diffusion>;
