import { evaluate, format, isConstant } from '@ritz/expression';
import { describe, expect, test } from 'vitest';
import { build, DRAWINGS } from './drawings.ts';
import { angles, boxCorners, chunks, distortion, expectMeasures, movedPoints } from './shapes.ts';

const { PI } = Math;
const isDiagonal = ({ linear }) => isConstant(linear[0][1], 0) && isConstant(linear[1][0], 0);
const trapezoid = (l) => 0.4 * (11 / 15) * (1.1 - l);

/** `sizes` are closed forms, which straight cells meet to `tolerance` where there are curves. */
const CASES = {
  graetz: {
    maps: 3,
    distortion: 3.01,
    diagonal: true,
    sizes: (l) => ({ heated: l, exit: 2, surface: 8 + 2 * l, top: l, cold: 6, inlet: 1 }),
  },
  venturi: {
    maps: 17,
    distortion: 4.4,
    diagonal: true,
    tolerance: 1e-4,
    sizes: (h, l, r) => ({ fluid: 8 + l * h, surface: 20 + 2 * l - 2 * h + (2 * PI - 8) * r }),
  },
  bend: {
    maps: 20,
    distortion: 3.5,
    tolerance: 1e-4,
    sizes: (w) => ({ fluid: 4.8 * w, inner: 0.8 * (1 - w), outer: 0.8 * (1 + w), outlet: 2 * w }),
  },
  addedMass: {
    maps: 8,
    distortion: 29,
    diagonal: true,
    sizes: (a, d, b) => ({ fluid: 8 * (d + 1) - 2 * a * b, top: 2 * a, bottom: 2 * a, surface: 8 }),
  },
  fin: {
    maps: 8,
    distortion: 1.51,
    diagonal: true,
    sizes: (t) => ({ volume: 4 + 16 * t, left2: 2 * t, root: 1, surface: 50 + 32 * t }),
  },
  naca: {
    maps: 50,
    distortion: 4.1,
    tolerance: 1e-4,
    sizes: (t) => ({ volume: 24 - 0.68088 * t, wake: 1.5, far: 20 }),
  },
  bypass: {
    maps: 4,
    distortion: 110,
    sizes: (tau, rho) => ({ blood: 3 * rho + (2 - rho) * (3 - 2 * tau), end: 3 - 2 * tau }),
  },
  vorticity: {
    maps: 3,
    distortion: 2.3,
    diagonal: true,
    tolerance: 4e-4,
    sizes: (l) => ({
      volume: 2 - PI / 200 - 0.2 * l,
      wake: trapezoid(l),
      control: 2 * l,
      rear: 0.2,
      nose: PI / 10,
    }),
  },
  quarterBody: {
    maps: 3,
    distortion: 2.01,
    diagonal: true,
    // The nose is six chords of 15°.
    sizes: (l) => ({
      fluid: 0.5 - 0.2 * (0.03 * Math.sin(PI / 12) + 0.1 * l),
      cap: 0.03 * Math.sin(PI / 12) + 0.1 * l,
      control: 0.2 * l,
      nose: 0.24 * Math.sin(PI / 24),
      inlet: 0.25,
      lid: 1,
    }),
  },
};

const built = new Map();
const shapeOf = (name) => built.get(name) ?? built.set(name, build(DRAWINGS[name])).get(name);

describe.each(Object.entries(CASES))('%s', (name, expected) => {
  test('has the right sizes at each corner of the box', () => {
    const shape = shapeOf(name);
    for (const point of boxCorners(shape)) {
      expectMeasures(shape, point, expected.sizes(...point), expected.tolerance);
    }
  });

  test('has few maps, which distort little', () => {
    const shape = shapeOf(name);
    expect(shape.maps.length).toBeLessThanOrEqual(expected.maps);
    expect(distortion(shape)).toBeLessThan(expected.distortion);
    if (expected.diagonal) expect(shape.maps.every(isDiagonal)).toBe(true);
    if (name !== 'naca') expect(shape.warnings).toEqual([]);
  });
});

describe('maps', () => {
  test('are the identity at the centre of the box', () => {
    for (const { linear, shift } of shapeOf('bend').maps) {
      const entries = [...linear.flat(), ...shift].map((entry) => evaluate(entry, [0.125]));
      entries.forEach((entry, k) => expect(entry).toBeCloseTo([1, 0, 0, 1, 0, 0][k], 11));
    }
  });

  test('keep the nodes of arcs on their circles', () => {
    const shape = shapeOf('bend');
    for (const w of [0.05, 0.0731, 0.2]) {
      const moved = movedPoints(shape, [w]);
      for (const [name, radius] of Object.entries({ inner: 1 - w, outer: 1 + w })) {
        const misses = [...shape.mesh.boundaries.get(name)].map(
          (k) => Math.hypot(...moved[k]) - radius,
        );
        expect(Math.max(...misses.map(Math.abs))).toBeLessThan(1e-12);
      }
    }
  });

  test('take a profile as far from its curve as the warning says', () => {
    const shape = shapeOf('naca');
    const reported = Number(/strays from it by up to (\S+)/.exec(shape.warnings[0])[1]);
    const gaps = boxCorners(shape).flatMap(([t, c]) => {
      const profile = Array.from({ length: 20_001 }, (_, k) => {
        const x = (k / 20_000) ** 2;
        const half = 0.2969 * Math.sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - 0.1036 * x)));
        return [x, 4 * c * x * (1 - x) + 5 * t * half];
      });
      const moved = movedPoints(shape, [t, c]);
      return [...new Set(shape.mesh.boundaries.get('upper'))].map((k) => {
        const [x, y] = moved[k];
        return Math.sqrt(
          profile.reduce((least, p) => Math.min(least, (p[0] - x) ** 2 + (p[1] - y) ** 2), 1),
        );
      });
    });
    expect(reported).toBeLessThan(1.1e-3);
    expect(Math.abs(Math.max(...gaps) / reported - 1)).toBeLessThan(0.1);
  });

  test('and meshes are the same each time', () => {
    const text = ({ maps }) => maps.map(({ linear }) => linear.flat().map(format)).join();
    const [first, second] = [shapeOf('bypass'), build(DRAWINGS.bypass)];
    expect(text(second)).toBe(text(first));
    expect(second.mesh.points.join()).toBe(first.mesh.points.join());
  });
});

describe('meshes', () => {
  const edgesAt = ({ mesh }, x, y) => {
    const points = chunks(mesh.points, 2);
    const gap = (k) => Math.hypot(points[k][0] - x, points[k][1] - y);
    return chunks(mesh.cells, 3)
      .filter((cell) => cell.some((k) => gap(k) < 1e-12))
      .flat()
      .map(gap);
  };
  const ell = (mesh) => `
geometry:
  points: { tip: [2, 0], spot: [0.5, 1.5] }
  regions:
    arm: { outline: [[0, 0], tip, { to: [2, 1], boundary: end }, [1, 1], [1, 2], [0, 2]] }
mesh: ${mesh}`;

  test.each(['graetz', 'addedMass', 'vorticity', 'bypass'])(
    'of %s have angles over 25°',
    (name) => {
      expect(Math.min(...angles(shapeOf(name)))).toBeGreaterThan(25);
    },
  );

  test.each(['venturi', 'bend', 'naca'])('of %s have no wide angles, even in cusps', (name) => {
    expect(Math.max(...angles(shapeOf(name)))).toBeLessThan(136);
  });

  test('are graded at a re-entrant corner, unless that is turned off', () => {
    const [graded, even] = [20, 1].map((grading) =>
      build(ell(`{ size: 0.2, grading: ${grading} }`)),
    );
    expect(Math.max(...edgesAt(graded, 1, 1))).toBeLessThan(0.02);
    expect(Math.max(...edgesAt(graded, 0, 0))).toBeGreaterThan(0.15);
    expect(Math.max(...edgesAt(even, 1, 1))).toBeGreaterThan(0.15);
  });

  test('are graded where a straight boundary changes its name', () => {
    expect(Math.max(...edgesAt(shapeOf('graetz'), 1, 0))).toBeLessThan(0.01);
  });

  test('follow sizes by region, boundary and point', () => {
    const shape = build(
      ell('{ size: 1, grading: 1, sizes: { arm: 0.2, end: 0.02, spot: 0.001 } }'),
    );
    expect(shape.mesh.boundaries.get('end').length / 2).toBe(50);
    expect(Math.max(...edgesAt(shape, 0.5, 1.5))).toBeLessThan(0.002);
    expect(edgesAt(shape, 0.5, 1.5)).not.toEqual([]);
    expect(Math.max(...edgesAt(shape, 0, 0))).toBeLessThan(0.3);
  });

  test('have four times the cells at half the size', () => {
    const [coarse, fine] = [0.1, 0.05].map((size) => build(ell(`{ size: ${size}, grading: 1 }`)));
    expect(fine.pieces.length / coarse.pieces.length).toBeCloseTo(4, 0);
  });

  test.each(['{ size: 1e-4 }', '{ size: 1e-300 }', '{ sizes: { end: 1e-9 } }'])(
    'are refused at %s',
    (mesh) => {
      expect(() => build(ell(mesh))).toThrow(/mesh: the mesh would have over 500,000 cells/);
    },
  );
});
