import Type, { type Static } from 'typebox';
import { answerHead } from './answer.ts';
import { byName, closed, numbers } from './parts.ts';
import { Query } from './query.ts';

export const FieldQuery = Type.Object(
  {
    ...Query.properties,
    parameters: Type.Optional(Query.properties.parameters),
    state: Type.Optional(
      Type.String({ description: 'In place of `parameters`: a `state` that `simulate` gave.' }),
    ),
    fields: Type.Optional(
      Type.Array(Type.String(), {
        description:
          'The fields wanted, which may include `sensitivity.PARAMETER` and `adjoint.OUTPUT`. Default: all but those.',
      }),
    ),
    mesh: Type.Optional(
      Type.Enum(['all', 'points', 'none'], {
        description:
          'How much of the mesh a JSON answer holds. Only its points depend on the parameters. ' +
          'Default: `all`.',
      }),
    ),
  },
  closed,
);
export type FieldQuery = Static<typeof FieldQuery>;

const indices = (description: string): Type.TArray<Type.TInteger> =>
  Type.Array(Type.Integer(), { description });

const FieldValues = Type.Object({
  location: Type.Optional(
    Type.Enum(['nodes', 'cells'], {
      description: 'Where the values are, if there is a mesh. On a cell, a value is the mean.',
    }),
  ),
  components: Type.Optional(Type.Integer({ description: 'The values at each node or cell.' })),
  values: Type.Array(Type.Number()),
  bounds: Type.Optional(
    numbers(
      "For each node, cell or unknown, a bound of its value's error, or of the length of a vector's.",
    ),
  ),
  norm: Type.Number(),
  normBound: Type.Number({ description: 'A bound of the norm of the error.' }),
});

const MovedMesh = Type.Object(
  {
    dimension: Type.Enum([2, 3]),
    degree: Type.Enum([1, 2], { description: 'Cells of degree 2 have a node on each edge.' }),
    points: numbers('`dimension` coordinates for each node.'),
    cells: Type.Optional(indices("The nodes of each cell, from 0, in VTK's order: corners first.")),
    regions: Type.Optional(
      Type.Array(Type.Object({ name: Type.String(), cells: indices('Counted from 0.') })),
    ),
    boundaries: Type.Optional(
      Type.Array(
        Type.Object({ name: Type.String(), facets: indices('`dimension` corners for each.') }),
      ),
    ),
  },
  { description: 'The triangles or tetrahedra, at the shape that was asked for.' },
);

export const FieldAnswer = Type.Object({
  ...answerHead,
  fields: byName(FieldValues),
  others: Type.Optional(
    Type.Array(Type.String(), {
      description:
        'If the query named no fields: the sensitivities and adjoints that it could name.',
    }),
  ),
  mesh: Type.Optional(MovedMesh),
});
export type FieldAnswer = Static<typeof FieldAnswer>;
