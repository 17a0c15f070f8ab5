import { expect, it } from 'vitest';
import { fieldToSvg } from '../src/picture/svg.ts';

/** The unit square as two triangles. It is drawn 640 pixels wide. */
const mesh = {
  dimension: 2,
  degree: 1,
  points: [0, 0, 1, 0, 1, 1, 0, 1],
  cells: [0, 1, 2, 0, 2, 3],
};
const norms = { norm: 1, normBound: 0.1 };
const draw = (fields, own = mesh) =>
  fieldToSvg({ guarantee: 'rigorous', mesh: own, fields }, { k: 2 });

/** The corners of each polygon of each band. */
function bandsOf(svg) {
  return [...svg.matchAll(/ d="([^"]*)"/g)].map(([, path]) =>
    [...path.matchAll(/M([^Z]*)/g)].map(([, corners]) =>
      [...corners.matchAll(/(\S+) (\S+)/g)].map(([, x, y]) => [Number(x), Number(y)]),
    ),
  );
}

/** As a share of the square. */
const area = (polygons) =>
  polygons.reduce((sum, corners) => {
    const twice = corners.reduce(
      (s, [x, y], k) => s + x * corners.at(k - 1)[1] - y * corners.at(k - 1)[0],
      0,
    );
    return sum + Math.abs(twice) / 2 / 640 ** 2;
  }, 0);

it('draws u = y as equal stripes, the lowest at the bottom', () => {
  const bands = bandsOf(draw({ u: { location: 'nodes', values: [0, 0, 1, 1], ...norms } }));
  expect(bands.map(area)).toEqual(Array(24).fill(expect.closeTo(1 / 24, 3)));
  expect(bands[0][0][0][1]).toBeGreaterThan(bands[23][0][0][1] + 600);
});

it('fills a quadratic cell by its six nodes', () => {
  const points = [0, 0, 1, 0, 0, 1, 0.5, 0, 0.5, 0.5, 0, 0.5];
  const cell = { dimension: 2, degree: 2, points, cells: [0, 1, 2, 3, 4, 5] };
  const x = { location: 'nodes', values: points.filter((_, k) => k % 2 === 0), ...norms };
  const strip = (k) => expect.closeTo((1 - (k + 0.5) / 24) / 24, 3);
  expect(bandsOf(draw({ x }, cell)).map(area)).toEqual(
    Array.from({ length: 24 }, (_, k) => strip(k)),
  );
});

it('draws the length of the first field that has a place, and keeps its name as text', () => {
  const velocity = { location: 'cells', components: 2, values: [3, -4, 0, 1], ...norms };
  const svg = draw({ state: { values: [1], ...norms }, '<v>': velocity });
  expect(bandsOf(svg).map(area)).toEqual([0.5, ...Array(22).fill(0), 0.5]);
  expect(svg).toMatch(/\|&#60;v&#62;\| at k=2<[^]*>1\.00<[^]*>5\.00</);
});

it('draws a constant field in one colour', () => {
  const svg = draw({ u: { location: 'nodes', values: [3, 3, 3, 3], ...norms } });
  expect(area(bandsOf(svg)[0])).toBe(1);
  expect(svg).not.toContain('NaN');
});

it('says why it cannot draw', () => {
  const fields = { state: { values: [1], ...norms } };
  expect(() => draw(fields, null)).toThrow('needs a mesh');
  expect(() => draw(fields, { ...mesh, dimension: 3 })).toThrow('.vtu');
  expect(() => draw(fields)).toThrow('"state" cannot be drawn');
});
