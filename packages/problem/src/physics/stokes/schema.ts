import Type, { type Static } from 'typebox';
import { ControlEntry } from '../../document/control.ts';
import { byName, closed, Datum, formula, partNames, perAxis } from '../../document/fields.ts';

const Fluid = Type.Object(
  {
    viscosity: Type.Optional(formula('ν, which is positive. Default: 1.')),
    force: Type.Optional(perAxis(Datum, 'The body force f.')),
  },
  closed,
);
export type Fluid = Static<typeof Fluid>;

const FlowCondition = Type.Union([
  Type.Enum(['no-slip', 'symmetry', 'no-stress']),
  Type.Object(
    {
      velocity: Type.Optional(perAxis(Datum, 'The velocity there.')),
      inflow: Type.Optional(formula('The speed of a flow along the inward normal.')),
      traction: Type.Optional(perAxis(Datum, 'ν ∂u/∂n − p n.')),
      pressure: Type.Optional(formula('A traction of this size along the inward normal.')),
    },
    { ...closed, description: 'One of these keys.' },
  ),
]);
export type FlowCondition = Static<typeof FlowCondition>;

export const Stokes = Type.Object(
  {
    type: Type.Literal('stokes'),
    element: Type.Optional(
      Type.Enum(['P2-P1', 'P1-P1'], {
        description: 'Taylor-Hood, or equal orders with stabilisation. Default: `P2-P1`.',
      }),
    ),
    ...Fluid.properties,
    regions: byName(Fluid, 'By name: what differs in a region.'),
    boundaries: byName(
      FlowCondition,
      'By name; `otherwise` is the outer boundary that has no other condition. All of it needs one.',
    ),
    control: Type.Optional(ControlEntry),
  },
  { ...closed, description: '−∇·(ν ∇u) + ∇p = f and ∇·u = 0.' },
);
export type Stokes = Static<typeof Stokes>;

/** The keys that each quantity of a flow takes beside `factor`. */
export const QUANTITIES = {
  'mean-velocity': ['over', 'along'],
  'flow-rate': ['over'],
  'pressure-drop': ['from', 'to'],
  vorticity: ['over', 'along'],
  enstrophy: ['over'],
  'wall-shear-stress': ['over', 'along'],
  dissipation: ['over'],
  power: ['over'],
  force: ['over', 'along'],
};

/** The keys of an output that go with a `quantity`. */
export const FLOW_OUTPUT = {
  along: Type.Optional(perAxis(Datum, 'For a `quantity` that is a vector: its product with this.')),
  from: Type.Optional(
    partNames(
      'For `pressure-drop`: the mean pressure here, less that at `to`. For `heat-flow`: the regions that it leaves, for those of `to`.',
    ),
  ),
  to: Type.Optional(partNames('See `from`.')),
  factor: Type.Optional(formula('Multiplies the integrand of a `quantity`. Default: 1.')),
};
export type FlowOutput = Static<Type.TObject<typeof FLOW_OUTPUT>> & {
  quantity?: keyof typeof QUANTITIES;
};
