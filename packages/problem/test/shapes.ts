// Measures of a shape at a parameter point, from its cells alone.
import { evaluate } from '@ritz/expression';
import { expect } from 'vitest';

export function boxCorners({ parameters }) {
  return Array.from({ length: 2 ** parameters.length }, (_, bits) =>
    parameters.map(({ min, max }, i) => ((bits >> i) & 1 ? max : min)),
  );
}

export function chunks(values, width) {
  return Array.from({ length: values.length / width }, (_, k) => [
    ...values.slice(k * width, (k + 1) * width),
  ]);
}

/** The physical points. Every cell that has a point must take it to the same place. */
export function movedPoints({ mesh, maps, pieces }, point = []) {
  const { dimension, points, cells } = mesh;
  const rows = maps.map(({ linear, shift }) =>
    linear.map((row, i) => [...row, shift[i]].map((entry) => evaluate(entry, point))),
  );
  const moved = [];
  let parting = 0;
  cells.forEach((node, k) => {
    const place = rows[pieces[Math.floor(k / (dimension + 1))]].map((row) =>
      row.reduce(
        (sum, entry, j) => sum + entry * (j < dimension ? points[dimension * node + j] : 1),
        0,
      ),
    );
    moved[node] ??= place;
    place.forEach((x, i) => (parting = Math.max(parting, Math.abs(x - moved[node][i]))));
  });
  expect(parting).toBeLessThan(1e-10 * points.reduce((a, b) => Math.max(a, b)));
  expect(moved.filter(Boolean).length).toBe(points.length / dimension);
  return moved;
}

/** The length, area or volume of a simplex, with its sign if it fills its space. */
export function measure([origin, ...others]) {
  const [u, v, w] = others.map((point) => point.map((x, i) => x - origin[i]));
  if (!v) return Math.hypot(...u);
  if (u.length === 2) return (u[0] * v[1] - u[1] * v[0]) / 2;
  const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  return w ? normal.reduce((sum, n, i) => sum + n * w[i], 0) / 6 : Math.hypot(...normal) / 2;
}

/** The size of the whole, of each region and boundary, and of the surface. No cell may fold. */
export function measures(shape, point = []) {
  const { dimension, cells, regions, boundaries } = shape.mesh;
  const moved = movedPoints(shape, point);
  const sizes = (list, width) => chunks(list, width).map((s) => measure(s.map((k) => moved[k])));
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  const volumes = sizes(cells, dimension + 1);
  expect(volumes.every((volume) => volume > 0)).toBe(true);
  return {
    volume: sum(volumes),
    surface: sum(sizes(surfaceOf(shape.mesh), dimension)),
    ...Object.fromEntries(
      [...regions].map(([name, list]) => [name, sum([...list].map((k) => volumes[k]))]),
    ),
    ...Object.fromEntries(
      [...boundaries].map(([name, list]) => [name, sum(sizes(list, dimension))]),
    ),
  };
}

const surfaces = new WeakMap();

/** The facets with one cell, which a mesh that does not conform has too many of. */
function surfaceOf(mesh) {
  if (surfaces.has(mesh)) return surfaces.get(mesh);
  const key = (facet) => facet.sort((a, b) => a - b).join();
  const facets = new Map();
  for (const cell of chunks(mesh.cells, mesh.dimension + 1)) {
    cell.forEach((_, k) => {
      const facet = cell.toSpliced(k, 1);
      const name = key(facet);
      facets.set(name, facets.has(name) ? [] : facet);
    });
  }
  const named = [...mesh.boundaries.values()].flatMap((list) => chunks(list, mesh.dimension));
  expect(named.every((facet) => facets.has(key(facet)))).toBe(true);
  surfaces.set(mesh, [...facets.values()].flat());
  return surfaces.get(mesh);
}

export function expectMeasures(shape, point, expected, tolerance = 1e-10) {
  const found = measures(shape, point);
  for (const [name, value] of Object.entries(expected)) {
    expect(Math.abs(found[name] / value - 1), `${name} at ${point}`).toBeLessThan(tolerance);
  }
}

/** The largest ratio of a map's two stretches in the x-y plane, at the box's corners. */
export function distortion(shape) {
  const ratios = boxCorners(shape).flatMap((point) =>
    shape.maps.map(({ linear }) => {
      const [[a, b], [c, d]] = linear.map((row) => row.map((entry) => evaluate(entry, point)));
      const [turn, shear] = [Math.hypot(a + d, c - b), Math.hypot(a - d, c + b)];
      return (turn + shear) / (turn - shear);
    }),
  );
  return Math.max(...ratios);
}

/** Each triangle's angles in degrees, at the box's centre. */
export function angles({ mesh }) {
  const points = chunks(mesh.points, 2);
  return chunks(mesh.cells, 3).flatMap((cell) =>
    cell.map((_, k) => {
      const [p, q, r] = [0, 1, 2].map((i) => points[cell[(k + i) % 3]]);
      const dot = (q[0] - p[0]) * (r[0] - p[0]) + (q[1] - p[1]) * (r[1] - p[1]);
      return (Math.atan2(2 * measure([p, q, r]), dot) * 180) / Math.PI;
    }),
  );
}
