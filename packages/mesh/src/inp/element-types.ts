// Abaqus's and CalculiX's names for elements. Only the shape matters here, so C3D8R is as DC3D8.
import { spell } from '../files/faces.ts';

export interface InpType {
  readonly dimension: number;
  readonly corners: number;
  readonly nodes: number;
}

/** By dimension: the number of corners, for each number of nodes. */
const CORNERS: Readonly<Record<number, Readonly<Record<number, number>>>> = {
  1: { 2: 2, 3: 2 },
  2: { 3: 3, 6: 3, 4: 4, 8: 4, 9: 4 },
  3: { 4: 4, 10: 4, 5: 5, 13: 5, 6: 6, 15: 6, 8: 8, 20: 8, 27: 8 },
};

/** Each pattern takes the number of nodes from the name. */
const FAMILIES: readonly (readonly [dimension: number, name: RegExp])[] = [
  [3, /^(?:C|DC|DCC|AC|EMC|F|FC|Q)3D(\d+)/],
  [2, /^(?:CPS|CPEG?|CG?AX|(?:DCC?|AC|EMC)(?:2D|AX)|(?:M|R|SFM)3D|D?S|STRI)(\d)/],
  [1, /^(?:T[23]D|R2D|DCC?1D)(\d)/],
];

/** Springs, masses, beams and the like, which have no place in a mesh. */
const LUMPED =
  /^(SPRING|DASHPOT|MASS|ROTARYI|HEATCAP|D?GAP|DCOUP|CONN[23]D|JOINT|B[23]\d|PIPE|ELBOW|FRAME|D$)/;

/** The corners at the ends of each node that follows the corners, by dimension and corners. */
const EDGES: Readonly<Record<number, Readonly<Record<number, number[][]>>>> = {
  2: { 3: spell('01 12 20'), 4: spell('01 12 23 30') },
  3: {
    4: spell('01 12 20 03 13 23'),
    5: spell('01 12 23 30 04 14 24 34'),
    6: spell('01 12 20 34 45 53 03 14 25'),
    8: spell('01 12 23 30 45 56 67 74 04 15 26 37'),
  },
};

/** `fields` is the number on the first line of data. */
export function elementType(name: string, fields: number): InpType | undefined {
  // Gmsh gives this name to its prisms of 18 nodes too.
  if (name === 'C3D6' && fields >= 16) return { dimension: 3, corners: 6, nodes: 18 };
  // A beam's name ends with its order. Some programs write beams for a plane mesh's boundary.
  const beam = /^B[23]([123])/.exec(name);
  if (beam) return { dimension: 1, corners: 2, nodes: beam[1] === '2' ? 3 : 2 };
  for (const [dimension, pattern] of FAMILIES) {
    const nodes = Number(pattern.exec(name)?.[1]);
    const corners = CORNERS[dimension][nodes];
    if (corners) return { dimension, corners, nodes };
  }
  return undefined;
}

export const isLumped = (name: string): boolean => LUMPED.test(name);
export const isShell = (name: string): boolean => /^(D?S|STRI)\d/.test(name);
export const isAxisymmetric = (name: string): boolean => name.includes('AX');

/** The nodes in the middle of a face's edges, of an element that has such nodes. */
export function middlesOf(
  dimension: number,
  corners: number,
  nodes: readonly number[],
  face: readonly number[],
): number[] {
  // Those prisms keep Gmsh's own order of nodes.
  const edges = nodes.length === 18 ? [] : EDGES[dimension][corners];
  return nodes
    .slice(corners, corners + edges.length)
    .filter((node, k) => node >= 0 && edges[k].every((end) => face.includes(nodes[end])));
}
