import { expect, it } from 'vitest';
import { arrowCorners, sampleArrows } from '../src/field/arrows.ts';
import { inSpace, surfaceOf, triangleAreas } from '../src/field/surface.ts';
import { cellsToNodes, extremes, withoutSpikes } from '../src/field/values.ts';

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** The unit square in 2 n² triangles. */
function square(n) {
  const points = Array.from({ length: (n + 1) ** 2 }, (_, k) => [
    (k % (n + 1)) / n,
    Math.floor(k / (n + 1)) / n,
  ]);
  const cells = points.flatMap(([x, y], k) =>
    x < 1 && y < 1 ? [k, k + 1, k + n + 2, k, k + n + 2, k + n + 1] : [],
  );
  const spatial = inSpace(points.flat(), 2);
  return {
    nodes: points,
    points: spatial,
    surface: surfaceOf({ dimension: 2, degree: 1, cells }, spatial),
  };
}

/** The unit cube in six quadratic tetrahedra. Node 9 x + 3 y + z is at (x, y, z) / 2. */
function cube() {
  const points = Float64Array.from(
    { length: 81 },
    (_, k) => (Math.floor(k / 3 / 3 ** (2 - (k % 3))) % 3) / 2,
  );
  const cells = [
    [18, 6],
    [18, 2],
    [6, 18],
    [6, 2],
    [2, 18],
    [2, 6],
  ].flatMap(([first, second]) => {
    const [a, b, c, d] = [0, first, first + second, 26];
    return [a, b, c, d, ...[a + b, b + c, a + c, a + d, b + d, c + d].map((twice) => twice / 2)];
  });
  const mesh = { dimension: 3, degree: 2, cells };
  return { mesh, points, surface: surfaceOf(mesh, points) };
}

it('finds the outer faces of a solid, and its creases', () => {
  const { points, surface } = cube();
  const areas = triangleAreas(surface, points);
  expect(areas).toHaveLength(48);
  for (const area of areas) expect(area).toBeCloseTo(1 / 8, 14);
  expect(surface.triangles).not.toContain(13);
  expect([surface.outline.length / 2, surface.edges.length / 2]).toEqual([12, 18]);
  expect(square(5).surface.outline.length / 2).toBe(20);
});

it('puts one arrow at each grid point, with the value of the field there', () => {
  const { nodes, points, surface } = square(8);
  const vectors = inSpace(
    nodes.flatMap(([x, y]) => [-y, x]),
    2,
  );
  const arrows = sampleArrows(surface, points, vectors, 0.25);
  expect(arrows).toHaveLength(16);
  for (const arrow of arrows) {
    const [x, y] = arrow.position;
    expect(arrow.vector).toEqual([-y, x, 0].map((value) => expect.closeTo(value, 14)));
    const [tipX, tipY] = arrowCorners(arrow, 0.25, 2).slice(21);
    expect(Math.atan2(tipY - y, tipX - x)).toBeCloseTo(Math.atan2(x, -y), 12);
  }
  const solid = cube();
  expect(sampleArrows(solid.surface, solid.points, solid.points, 0.25)).toHaveLength(6 * 16);
});

it("gives each node the mean of its cells' values", () => {
  const means = cellsToNodes(cube().mesh, 27, [1, 10, 2, 20, 3, 30, 4, 40, 5, 50, 6, 60], 2);
  const at = (node) => [...means.subarray(2 * node, 2 * node + 2)];
  expect([at(0), at(18), at(9)]).toEqual([
    [3.5, 35],
    [1.5, 15],
    [2.5, 25],
  ]);
});

it('leaves a spike out of the colour range, and nothing of a smooth field', () => {
  const { nodes, points, surface } = square(40);
  const areas = triangleAreas(surface, points);
  expect(sum(areas)).toBeCloseTo(1, 12);
  const rangeOf = (values) => withoutSpikes(extremes(surface, values), surface, areas, values);
  const smooth = nodes.map(([x, y]) => x + y);
  expect(rangeOf(smooth)).toEqual({ min: 0, max: 2 });
  expect(rangeOf(smooth.with(20, 50))).toEqual({ min: 0, max: expect.closeTo(2.3, 0) });
  expect(rangeOf(nodes.map(() => 0).with(20, 50))).toEqual({ min: 0, max: 50 });
});
