export interface ElementType {
  readonly dimension: number;
  /** Its corners are its first nodes. */
  readonly corners: number;
  readonly nodes: number;
}

/** For each shape, Gmsh's numbers for its types and how many nodes each has. */
const SHAPES: readonly { dimension: number; corners: number; types: Record<number, number> }[] = [
  { dimension: 0, corners: 1, types: { 15: 1 } },
  { dimension: 1, corners: 2, types: { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 } },
  {
    dimension: 2,
    corners: 3,
    types: { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 },
  },
  { dimension: 2, corners: 4, types: { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36 } },
  { dimension: 3, corners: 4, types: { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56 } },
];

const UNSUPPORTED = { hexahedra: [5, 12, 17, 92, 93], prisms: [6, 13, 18], pyramids: [7, 14, 19] };

export const ELEMENT_TYPES: ReadonlyMap<number, ElementType> = new Map(
  SHAPES.flatMap(({ dimension, corners, types }) =>
    Object.entries(types).map(([type, nodes]) => [Number(type), { dimension, corners, nodes }]),
  ),
);

export function unsupportedType(type: number): string {
  const [name] = Object.entries(UNSUPPORTED).find(([, types]) => types.includes(type)) ?? [
    'elements',
  ];
  return (
    `${name} (Gmsh type ${type}) are not supported; mesh with triangles or tetrahedra of order 1, ` +
    'without Recombine'
  );
}
