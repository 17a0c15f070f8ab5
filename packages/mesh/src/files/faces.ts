/** By the number of corners. An element's faces all turn the same way, and are in Abaqus's order. */
const FACES: Readonly<Record<number, Readonly<Record<number, number[][]>>>> = {
  2: { 3: spell('01 12 20'), 4: spell('01 12 23 30') },
  3: {
    4: spell('012 031 132 230'),
    5: spell('0123 041 142 243 340'),
    6: spell('012 354 0341 1452 2530'),
    8: spell('0123 4765 0451 1562 2673 3740'),
  },
};

/** Lists of corners, from a word of digits for each. */
export function spell(words: string): number[][] {
  return words.split(' ').map((word) => [...word].map(Number));
}

/** The corners of each face; of each side, in 2D. A collapsed face has fewer than its kind. */
export function facesOf(dimension: number, corners: readonly number[]): number[][] {
  return FACES[dimension][corners.length].map((face) => distinct(face.map((k) => corners[k])));
}

/** Meshers make a triangle of a quadrangle, or a prism of a hexahedron, by repeating nodes. */
export function distinct(corners: readonly number[]): number[] {
  return corners.filter((corner, k) => corners.indexOf(corner) === k);
}
