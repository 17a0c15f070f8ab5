// Coordinates on a coarse grid give many collinear and cocircular points.
import { seededRandom } from '@ritz/linalg';
import { expect, test } from 'vitest';
import { build } from './drawings.ts';
import { boxCorners, chunks, expectMeasures, measure, movedPoints } from './shapes.ts';

/** A star-shaped outline round an inner part, each with its area at (a, b). */
function randomDrawing(seed) {
  const random = seededRandom(seed);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const rays = [
    [1, 0],
    [1, 1],
    [0, 1],
    [-1, 1],
    [-1, 0],
    [-1, -1],
    [0, -1],
    [1, -1],
  ];
  const corners = rays
    .filter((_, k) => k % 2 === 1 || random() < 0.6)
    .map((ray) => ({ ray, reach: [pick(2, 2, 3), pick(0, 0, 0.5), pick(0, 0, 0, 1)] }));
  const outline = corners.map(({ ray, reach: [c, byA, byB] }) =>
    ray.map((x) => `${x} * (${c} + ${byA} * a + ${byB} * b)`),
  );
  const whole = (a, b) => {
    const at = corners.map(({ ray, reach: [c, p, q] }) => ray.map((x) => x * (c + p * a + q * b)));
    return at.reduce((sum, point, k) => sum + measure([[0, 0], at.at(k - 1), point]), 0);
  };
  const [inner, area] = pick(
    [
      {
        rectangle: [
          ['a - 1', -1],
          ['a', 'b'],
        ],
      },
      (_, b) => 1 + b,
    ],
    [
      [
        [-1, -1],
        ['1 - b / 2', -1],
        ['a', 1],
      ],
      (_, b) => 2 - b / 2,
    ],
    [
      { circle: { centre: ['a / 2', 0], radius: '0.5 + b / 2' } },
      (_, b) => (Math.PI * (1 + b) ** 2) / 4,
    ],
    [
      [
        [-0.5, 0],
        [0.5, 0],
        { to: [0.5, '0.5 + a / 2'], centre: [0.5, '0.25 + a / 4'], turn: 'anticlockwise' },
      ],
      (a) => (1 + a) / 4 + (Math.PI * (1 + a) ** 2) / 32,
    ],
  );
  const filled = pick(true, false);
  const regions = filled
    ? { plate: { outline }, core: { outline: inner } }
    : { plate: { outline, holes: [inner] } };
  const mesh = { size: pick(0.5, 1, 2), grading: pick(1, 4), curveAngle: 10 };
  return {
    text: JSON.stringify({ box: { a: [0, 1], b: [0, 1] }, geometry: { regions }, mesh }),
    plate: (a, b) => whole(a, b) - area(a, b),
  };
}

test.each(Array.from({ length: 40 }, (_, k) => k + 1))('drawing %d has a sound mesh', (seed) => {
  const { text, plate } = randomDrawing(seed);
  const shape = build(text);
  expect(shape.warnings).toEqual([]);
  for (const point of boxCorners(shape)) {
    expectMeasures(
      shape,
      point,
      { plate: plate(...point) },
      text.includes('centre') ? 2e-3 : 1e-10,
    );
  }
  const points = movedPoints(shape, [0.5, 0.5]);
  const areas = chunks(shape.mesh.cells, 3).map((cell) => measure(cell.map((k) => points[k])));
  expect(Math.min(...areas)).toBeGreaterThan(1e-6);
});
