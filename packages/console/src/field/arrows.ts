// Arrows on a regular grid, so that their spacing says nothing of the mesh's.
import { areaVector, cross, dot, unit, type Surface, type Vector } from './surface.ts';

/** The corners of an arrow's three triangles, along and across it, as shares of its length. */
const GLYPH = [
  [-0.5, -0.03],
  [0.2, -0.03],
  [0.2, 0.03],
  [-0.5, -0.03],
  [0.2, 0.03],
  [-0.5, 0.03],
  [0.14, -0.14],
  [0.5, 0],
  [0.14, 0.14],
];
/** An arrow under this share of the longest is left out. */
const FAINTEST = 0.01;

export interface Arrow {
  readonly position: Vector;
  readonly vector: Vector;
  /** Of the surface there. */
  readonly normal: Vector;
}

/** The field where grid lines pierce the surface. Each triangle takes the lines that it faces most. */
export function sampleArrows(
  { triangles }: Surface,
  points: Float64Array,
  vectors: Float64Array,
  spacing: number,
): Arrow[] {
  const arrows: Arrow[] = [];
  const taken = new Set<string>();
  // In these units, grid lines lie at whole numbers.
  const grid = new Float64Array(points.length);
  for (let k = 0; k < grid.length; k++) grid[k] = points[k] / spacing - 0.5;

  const pierce = (a: number, b: number, c: number): void => {
    const normal = areaVector(grid, a / 3, b / 3, c / 3);
    const [x, y, z] = normal.map(Math.abs);
    const facing = z >= x && z >= y ? 2 : y >= x ? 1 : 0;
    const [i, j] = [(facing + 1) % 3, (facing + 2) % 3];
    const line = (pick: typeof Math.min, axis: number): number =>
      pick(grid[a + axis], grid[b + axis], grid[c + axis]);
    for (let m = Math.ceil(line(Math.min, i)); m <= line(Math.max, i); m++) {
      for (let n = Math.ceil(line(Math.min, j)); n <= line(Math.max, j); n++) {
        const weight = (p: number, q: number): number =>
          ((grid[p + i] - m) * (grid[q + j] - n) - (grid[q + i] - m) * (grid[p + j] - n)) /
          (2 * normal[facing]);
        const [wa, wb, wc] = [weight(b, c), weight(c, a), weight(a, b)];
        if (!(Math.min(wa, wb, wc) >= -1e-9)) continue;
        const blend = (of: Float64Array): Vector =>
          [0, 1, 2].map((d) => wa * of[a + d] + wb * of[b + d] + wc * of[c + d]) as Vector;
        const position = blend(points);
        // A line through an edge pierces two triangles.
        const key = [facing, m, n, Math.round((8 * position[facing]) / spacing)].join();
        if (taken.has(key)) continue;
        taken.add(key);
        arrows.push({ position, vector: blend(vectors), normal: unit(normal) });
      }
    }
  };

  for (let k = 0; k < triangles.length; k += 3) {
    const a = 3 * triangles[k];
    const b = 3 * triangles[k + 1];
    const c = 3 * triangles[k + 2];
    // Most triangles lie between the lines.
    let crossed = 0;
    for (let d = 0; d < 3; d++) {
      const least = Math.min(grid[a + d], grid[b + d], grid[c + d]);
      if (Math.ceil(least) <= Math.max(grid[a + d], grid[b + d], grid[c + d])) crossed++;
    }
    if (crossed >= 2) pierce(a, b, c);
  }
  return arrows;
}

/** The corners of an arrow's triangles, lying in the surface. `top` is the longest vector's length. */
export function arrowCorners(arrow: Arrow, spacing: number, top: number): number[] {
  const { position, vector, normal } = arrow;
  const sideways = cross(normal, vector);
  const share = Math.sqrt(dot(sideways, sideways)) / top;
  if (!(share >= FAINTEST)) return [];
  const length = 0.85 * spacing * Math.sqrt(Math.min(1, share));
  const across = unit(sideways);
  const along = cross(across, normal);
  const corners: number[] = [];
  for (const [s, t] of GLYPH)
    for (let d = 0; d < 3; d++) corners.push(position[d] + length * (s * along[d] + t * across[d]));
  return corners;
}
