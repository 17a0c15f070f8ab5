import Type, { type Static } from 'typebox';
import { closed, formula, partNames } from './fields.ts';

export const ControlEntry = Type.Object(
  {
    type: Type.Enum(['distributed', 'neumann', 'dirichlet'], {
      description:
        'A source or force in regions; a flux or traction on boundaries; or the value or ' +
        'velocity on them.',
    }),
    over: Type.Optional(partNames('Where it acts. Default, if distributed: the whole domain.')),
    direction: Type.Optional(
      Type.Enum(['any', 'normal'], {
        description: "Of a flow's control on a boundary. Default: `any`.",
      }),
    ),
    penalty: formula(
      "Positive. The cost gains half of this times the control's squared norm, which is that of " +
        'H¹₀ for a Dirichlet control and otherwise that of L².',
    ),
    cost: Type.String({ description: 'The output to make least.' }),
  },
  { ...closed, description: 'A function that is chosen, for each scenario, to make a cost least.' },
);
export type ControlEntry = Static<typeof ControlEntry>;
