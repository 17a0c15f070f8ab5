// Gmsh's numbers for its types of element, as GmshDefines.h in its source has them.

export interface ElementType {
  readonly dimension: number;
  /** Its corners are its first nodes. */
  readonly corners: number;
  readonly nodes: number;
}

interface Family {
  readonly dimension: number;
  readonly corners: number;
  /** The types of order 1, 2, 3 and so on. */
  readonly types: readonly number[];
  readonly nodes: (order: number) => number;
}

/** The second family of each shape has Gmsh's incomplete elements, whose nodes are all on edges. */
const FAMILIES: readonly Family[] = [
  { dimension: 0, corners: 1, types: [15], nodes: () => 1 },
  {
    dimension: 1,
    corners: 2,
    types: [1, 8, ...span(26, 28), ...span(62, 66)],
    nodes: (p) => p + 1,
  },
  {
    dimension: 2,
    corners: 3,
    types: [2, 9, 21, 23, 25, ...span(42, 46)],
    nodes: (p) => ((p + 1) * (p + 2)) / 2,
  },
  { dimension: 2, corners: 3, types: [2, 9, 20, 22, 24, ...span(52, 56)], nodes: (p) => 3 * p },
  {
    dimension: 2,
    corners: 4,
    types: [3, 10, ...span(36, 38), ...span(47, 51)],
    nodes: (p) => (p + 1) ** 2,
  },
  {
    dimension: 2,
    corners: 4,
    types: [3, 16, ...span(39, 41), ...span(57, 61)],
    nodes: (p) => 4 * p,
  },
  {
    dimension: 3,
    corners: 4,
    types: [4, 11, ...span(29, 31), ...span(71, 75)],
    nodes: (p) => ((p + 1) * (p + 2) * (p + 3)) / 6,
  },
  {
    dimension: 3,
    corners: 4,
    types: [4, 11, 137, 32, 33, ...span(79, 83)],
    nodes: (p) => 6 * p - 2,
  },
  {
    dimension: 3,
    corners: 5,
    types: [7, 14, ...span(118, 124)],
    nodes: (p) => ((p + 1) * (p + 2) * (2 * p + 3)) / 6,
  },
  { dimension: 3, corners: 5, types: [7, 19, ...span(125, 131)], nodes: (p) => 8 * p - 3 },
  {
    dimension: 3,
    corners: 6,
    types: [6, 13, 90, 91, ...span(106, 110)],
    nodes: (p) => ((p + 1) ** 2 * (p + 2)) / 2,
  },
  { dimension: 3, corners: 6, types: [6, 18, ...span(111, 117)], nodes: (p) => 9 * p - 3 },
  { dimension: 3, corners: 8, types: [5, 12, ...span(92, 98)], nodes: (p) => (p + 1) ** 3 },
  { dimension: 3, corners: 8, types: [5, 17, ...span(99, 105)], nodes: (p) => 12 * p - 4 },
];

const UNSUPPORTED: Readonly<Record<number, string>> = {
  34: 'polygons',
  35: 'polyhedra',
  140: 'trihedra',
};

export const ELEMENT_TYPES: ReadonlyMap<number, ElementType> = new Map(
  FAMILIES.flatMap(({ dimension, corners, types, nodes }) =>
    types.map((type, k) => [type, { dimension, corners, nodes: nodes(k + 1) }]),
  ),
);

export function unsupportedType(type: number): string {
  return (
    `${UNSUPPORTED[type] ?? 'elements'} (Gmsh type ${type}) are not supported; mesh with ` +
    'triangles, quadrangles, tetrahedra, hexahedra, prisms or pyramids'
  );
}

function span(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, k) => first + k);
}
