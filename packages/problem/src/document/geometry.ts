import Type, { type Static } from 'typebox';
import { closed, Coefficient as Formula, fileName } from './fields.ts';
import { LIMITS } from './limits.ts';

const pair = <T extends Type.TSchema>(item: T, description: string): Type.TArray<T> =>
  Type.Array(item, { minItems: 2, maxItems: 2, description });

const positive = (description: string): Type.TNumber =>
  Type.Number({ exclusiveMinimum: 0, description });

const Name = Type.String({ minLength: 1, maxLength: 200 });
const Coordinates = pair(Formula, '[x, y].');
const Point = Type.Union([Type.String(), Coordinates], {
  description: '[x, y], or a name from `points`.',
});
export type Point = Static<typeof Point>;

const Names = Type.Union([Name, Type.Array(Name, { maxItems: 100 })], {
  description: 'The name of a boundary, or a list of names.',
});
export type Names = Static<typeof Names>;

const Axes = pair(Formula, 'The half axes of an ellipse.');
const Angle = Type.Union(Formula.anyOf, {
  description: "From the x axis to the ellipse's first axis, in radians. Default: 0.",
});

const Edge = Type.Object(
  {
    to: Type.Optional(Point),
    centre: Type.Optional(Point),
    turn: Type.Optional(
      Type.Enum(['anticlockwise', 'clockwise'], {
        description: 'Which way an arc goes round its centre. Default: the shorter way.',
      }),
    ),
    axes: Type.Optional(Axes),
    angle: Type.Optional(Angle),
    curve: Type.Optional(pair(Formula, '[x, y] as expressions of `s` and the parameters.')),
    s: Type.Optional(pair(Formula, 'The first and last value of `s`. Default: [0, 1].')),
    boundary: Type.Optional(Names),
  },
  {
    ...closed,
    description: 'A straight edge (`to`), an arc (`to` and `centre`) or a parametric `curve`.',
  },
);
export type Edge = Static<typeof Edge>;

const Sides = Type.Object(
  {
    left: Type.Optional(Names),
    right: Type.Optional(Names),
    bottom: Type.Optional(Names),
    top: Type.Optional(Names),
  },
  closed,
);

const Outline = Type.Union([
  Type.Array(Type.Union([...Point.anyOf, Edge]), {
    minItems: 1,
    maxItems: LIMITS.edges,
    description: 'A start, then edges, either way round. A straight edge closes the path.',
  }),
  Type.Object(
    {
      rectangle: pair(Point, 'The bottom left and top right corners.'),
      boundary: Type.Optional(Type.Union([...Names.anyOf, Sides])),
    },
    closed,
  ),
  Type.Object(
    {
      circle: Type.Object({ centre: Point, radius: Formula }, closed),
      boundary: Type.Optional(Names),
    },
    closed,
  ),
  Type.Object(
    {
      ellipse: Type.Object({ centre: Point, axes: Axes, angle: Type.Optional(Angle) }, closed),
      boundary: Type.Optional(Names),
    },
    closed,
  ),
]);
export type Outline = Static<typeof Outline>;

const Region = Type.Object(
  { outline: Outline, holes: Type.Optional(Type.Array(Outline, { maxItems: LIMITS.edges })) },
  closed,
);

const Face = Type.Union([...Names.anyOf, Type.Record(Type.String(), Names)], {
  description: 'Boundary names for this face of the layer, or for each drawn region of it.',
});
export type Face = Static<typeof Face>;

const Layer = Type.Object(
  {
    thickness: Formula,
    regions: Type.Optional(
      Type.Union(
        [Type.Array(Name, { minItems: 1 }), Type.Record(Type.String(), Name, { minProperties: 1 })],
        {
          description:
            'The drawn regions that the layer holds, or for each the name that it has here. ' +
            'Default: all.',
        },
      ),
    ),
    bottom: Type.Optional(Face),
    top: Type.Optional(Face),
    cells: Type.Optional(
      Type.Integer({
        minimum: 1,
        description: 'The number of cells through the layer. Default: by `mesh.size`.',
      }),
    ),
  },
  closed,
);

export const Geometry = Type.Object(
  {
    points: Type.Optional(
      Type.Record(Type.String(), Coordinates, { description: 'Names for points.' }),
    ),
    regions: Type.Record(Type.String(), Region, {
      minProperties: 1,
      maxProperties: LIMITS.edges,
      description: 'By name. A region drawn inside another is cut out of it.',
    }),
    guides: Type.Optional(
      Type.Array(Point, {
        maxItems: LIMITS.edges,
        description: 'Points inside the regions, to be corners of the pieces that move affinely.',
      }),
    ),
    extrude: Type.Optional(
      Type.Array(Layer, {
        minItems: 1,
        maxItems: LIMITS.layers,
        description: 'Makes a solid of the drawing: its layers, upwards from z = 0.',
      }),
    ),
  },
  { ...closed, description: 'A drawing in the x-y plane, which may depend on the parameters.' },
);
export type Geometry = Static<typeof Geometry>;

export const MeshOptions = Type.Object(
  {
    size: Type.Optional(positive("The length of cells' edges. Default: from the drawing's area.")),
    sizes: Type.Optional(
      Type.Record(Type.String(), positive('The length of edges there.'), {
        description: 'By the name of a region, a boundary or a point.',
      }),
    ),
    grading: Type.Optional(
      Type.Number({
        minimum: 1,
        maximum: 10_000,
        description:
          'How many times smaller cells are at re-entrant corners, and where a boundary changes ' +
          'its name; 1 for no grading. Default: 30, or 3 if extruded.',
      }),
    ),
    growth: Type.Optional(
      Type.Number({
        minimum: 0.05,
        maximum: 2,
        description:
          'How much the size grows for each unit of distance from small cells. ' +
          'Default: 0.4, or 0.8 if extruded.',
      }),
    ),
    curveAngle: Type.Optional(
      Type.Number({
        minimum: 0.01,
        maximum: 45,
        description:
          'The most that a curve turns along one cell, in degrees. Default: 5, and less in thin shapes; 15 if extruded.',
      }),
    ),
    curveTolerance: Type.Optional(
      positive(
        'How far a curve that does not move affinely may stray. Default: 0.001 of its length.',
      ),
    ),
    tolerance: Type.Optional(
      Type.Number({
        exclusiveMinimum: 0,
        exclusiveMaximum: 1,
        description:
          "Refine before training, until each output's mesh error is within this share of its value.",
      }),
    ),
    estimateError: Type.Optional(
      Type.Boolean({
        description:
          'Whether answers have a `meshError`. Default: with `tolerance`, or if it costs a drawing little.',
      }),
    ),
    file: Type.Optional(
      fileName('A Gmsh, Abaqus or CalculiX mesh, which may be gzipped, in place of `geometry`.'),
    ),
    scale: Type.Optional(
      Type.Number({
        minimum: 1e-12,
        maximum: 1e12,
        description:
          'A factor on the coordinates of `file`, such as 0.001 for millimetres. The rest of the ' +
          'document sees only the scaled ones. Default: 1.',
      }),
    ),
    maps: Type.Optional(
      Type.Record(Type.String(), Type.Array(Formula, { minItems: 2, maxItems: 3 }), {
        maxProperties: LIMITS.edges,
        description:
          "For regions of `file`: where the file's point x, y, z goes, affine in these. " +
          'Other cells stay.',
      }),
    ),
  },
  { ...closed, description: 'How to mesh `geometry`, or else a mesh file.' },
);
export type MeshOptions = Static<typeof MeshOptions>;
