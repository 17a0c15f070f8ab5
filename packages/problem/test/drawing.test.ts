import { seededRandom } from '@ritz/linalg';
import { refineEdges, refineShape } from '@ritz/mesh';
import { describe, expect, test } from 'vitest';
import { SQUARE, writeGmsh } from '../../mesh/test/gmsh-files.ts';
import { build } from './drawings.ts';
import { angles, boxCorners, expectMeasures, measures, movedPoints } from './shapes.ts';

const { PI } = Math;
const BOX = '{ rectangle: [[-2, -2], [2, 2]] }';
const draw = (regions, more = '', mesh = '{ size: 0.7, grading: 2, curveAngle: 6 }') =>
  build(`{ box: { a: [0.5, 1] }, geometry: { regions: { ${regions} }, ${more} }, mesh: ${mesh} }`);

function expectOverBox(shape, sizes, tolerance) {
  for (const [a] of [...boxCorners(shape), [0.6]]) expectMeasures(shape, [a], sizes(a), tolerance);
}

describe('drawings', () => {
  test('share edges at T-junctions, and may name them', () => {
    const shape = draw(`
      base: { outline: { rectangle: [[0, 0], [3, 1]] } },
      block: { outline: [[a, 1], [a, 2], [2, 2 + a], [2, 1], { to: [a, 1], boundary: [seam, cut] }] }`);
    expectOverBox(shape, (a) => ({
      base: 3,
      block: (2 - a) * (1 + a / 2),
      seam: 2 - a,
      cut: 2 - a,
      surface: 8 + 2 * a + Math.hypot(2 - a, a),
    }));
  });

  test('cut a region out of the one round it, to any depth', () => {
    const shape = draw(`
      core: { outline: { rectangle: [[0, 0], [a, a]] } }, plate: { outline: ${BOX} },
      ring: { outline: { rectangle: [[-1, -1], [2, 1.5]] } }`);
    expectOverBox(shape, (a) => ({ core: a * a, ring: 7.5 - a * a, plate: 8.5, surface: 16 }));
  });

  test('may fill a hole with a region, drawn in other arcs', () => {
    const shape = draw(`
      plate: { outline: ${BOX}, holes: [{ circle: { centre: [0, 0], radius: a }, boundary: rim }] },
      half: { outline: [[a, 0], { to: [-a, 0], centre: [0, 0], turn: clockwise }] }`);
    expectOverBox(
      shape,
      (a) => ({ half: (PI * a * a) / 2, rim: 2 * PI * a, surface: 16 + (PI + 2) * a }),
      3e-3,
    );
  });

  test('may have a hole that opens the outline', () => {
    const shape = draw(`plate: { outline: ${BOX}, holes: [{ rectangle: [[a, a], [2, 2]] }] }`);
    expectOverBox(shape, (a) => ({ plate: 16 - (2 - a) ** 2, surface: 16 }));
  });

  test('turn an ellipse exactly, between two regions', () => {
    const shape = draw(`plate: { outline: ${BOX} },
      core: { outline: { ellipse: { centre: [0, 0], axes: [1, 0.6], angle: a } } }`);
    expect(shape.warnings).toEqual([]);
    expectOverBox(shape, () => ({ core: 0.6 * PI, volume: 16 }), 3e-3);
  });

  test('keep a region whole that moves by one map', () => {
    const shape = draw(
      'disc: { outline: [{ curve: [cos(s) + a * sin(s), sin(s)], s: [0, 2 * pi] }] }',
      '',
      '{ size: 0.7, curveAngle: 3 }',
    );
    expect(shape.maps).toHaveLength(1);
    expectOverBox(shape, () => ({ disc: PI }), 1e-3);
  });

  test('follow an arc whose angle changes, and say how well', () => {
    const shape = draw(
      'slice: { outline: [[0, 0], [1, 0], { to: [cos(4 * a), sin(4 * a)], centre: [0, 0], turn: anticlockwise, boundary: arc }] }',
    );
    expect(shape.warnings).toEqual([
      expect.stringMatching(/slice.outline\[2\]: .* strays from it/),
    ]);
    const reported = Number(/up to (\S+)/.exec(shape.warnings[0])[1]);
    const gaps = [0.5, 1].flatMap((a) => {
      const moved = movedPoints(shape, [a]);
      return [...shape.mesh.boundaries.get('arc')].map((k) => Math.hypot(...moved[k]) - 1);
    });
    expect(Math.max(...gaps.map(Math.abs)) / reported).toBeCloseTo(1, 0);
    // Chords of 6° at the centre span 8° at a = 1.
    expectOverBox(shape, (a) => ({ slice: 2 * a }), 2 * reported + ((8 * PI) / 180) ** 2 / 6);
  });

  test("do not confuse a parameter t with a curve's own variable", () => {
    const shape = build(`{ box: { t: [1, 2] }, geometry: { regions: {
      p: { outline: [{ curve: [t + s, s * (1 - s)] }] } } } }`);
    expectMeasures(shape, [2], { p: 1 / 6 }, 2e-3);
  });

  test('add points where no triangulation of the corners stays unfolded', () => {
    const turned = [0, 1, 2, 3].map((k) => `[cos(6 * a + ${k} * pi/2), sin(6 * a + ${k} * pi/2)]`);
    const shape = draw(`plate: { outline: ${BOX}, holes: [[${turned}]] }`);
    expectOverBox(shape, () => ({ plate: 14, surface: 16 + 4 * Math.SQRT2 }));
  });

  test('use guides as corners of pieces', () => {
    const shape = draw(`plate: { outline: ${BOX} }`, 'guides: [[a, 0]]');
    expect(shape.maps.length).toBeGreaterThan(2);
    expectOverBox(shape, () => ({ plate: 16 }));
  });

  test('mesh needles and thin layers without wide angles', () => {
    const shape = draw(`needle: { outline: [[0, 0], [3, 0], [2.3, -0.02]] },
      film: { outline: { rectangle: [[0.13, 0], [2.77, a / 500]] } }`);
    expect(Math.max(...angles(shape))).toBeLessThan(179);
    expect(angles(shape).filter((angle) => angle > 136).length).toBeLessThan(2);
    expectOverBox(shape, (a) => ({ needle: 0.03, film: (2.64 * a) / 500 }));
  });

  test.each([1e-9, 1e9])('do not depend on a unit of %d', (unit) => {
    const [u, v] = [unit, 2 * unit];
    const shape = draw(
      `p: { outline: [[0, 0], [${v}, 0], [${v}, ${u}], [a * ${u}, ${u}], [0, ${v}]] }`,
      '',
      '{}',
    );
    expect(measures(shape, [1]).p / unit ** 2).toBeCloseTo(2.5, 9);
  });

  test.each([
    [
      'p: { outline: [[0, 0], [1, 1], [1, 0], [0, 1]] }',
      /p.outline.*crosses or touches itself at \(0.5, 0.5\)/,
    ],
    [
      'p: { outline: [[0, 0], [2, 0], [2, 1], [1, 0.9 - a], [0, 1]] }',
      /crosses or touches itself .* when a = 1;/,
    ],
    [
      'p: { outline: [[0, 0], [1, 0], [1, 1], [2, 1], [2, 2], [1, 1], [0, 1]] }',
      /touches itself at \(1, 1\)/,
    ],
    ['p: { outline: [[0, 0], [1, 0], [2, 0]] }', /runs back along itself/],
    ['p: { outline: [[0, 0]] }', /encloses no area/],
    [
      'p: { outline: [[0, 0], [1, 0], [1, 1 - a], [0, 1]] }',
      /outline\[2\]: the edge shrinks to a point when a = 1/,
    ],
    [
      'p: { outline: [[0, 0], [1, 0], [0, sqrt(0.9 - a)]] }',
      /outline\[2\]: a coordinate has no finite value when a = 1/,
    ],
    ['p: { outline: [[0, 0], [1, 0], [0, b]] }', /outline\[2\]\[1\]: .*"b"/],
    ['p: { outline: [[0, 0], [1, 0], apex] }', /outline\[2\]: unknown point "apex"/],
    [
      'p: { outline: [[0, 0], [0.75, 0], { to: [0, a], centre: [0, 0] }] }',
      /not on one circle, but 0.75 and 0.5 from its centre when a = 0.5/,
    ],
    [
      'p: { outline: [[0, 0], [1, 0], { to: [0, 1], centre: [0, 0], axes: [1, 2] }] }',
      /not on its ellipse/,
    ],
    [
      'p: { outline: [[1, 0], { to: [-1, 0], centre: [0, 0] }] }',
      /not clear which way the arc goes.*turn/,
    ],
    [
      'p: { outline: { circle: { centre: [0, 0], radius: a - 0.6 } } }',
      /radius is not positive when a = 0.5/,
    ],
    [
      'p: { outline: [[0, 0], { curve: [1 + s, s^2] }] }',
      /starts at \(1, 0\), but the path is at \(0, 0\)/,
    ],
    [
      'p: { outline: [{ to: [0, 0], boundary: b }, [1, 0], [0, 1]] }',
      /starts with a point or a curve/,
    ],
    ['p: { outline: [[0, 0], { to: [1, 0], turn: clockwise }, [0, 1]] }', /turn: needs "centre"/],
    ['p: { outline: [[0, 0], { boundary: b }, [0, 1]] }', /needs either "to" or "curve"/],
    [
      'p: { outline: { rectangle: [[1, 1], [0, 0]], boundary: { top: b } } }',
      /bottom left corner first/,
    ],
    [
      `p: { outline: ${BOX}, holes: [{ rectangle: [[3, 3], [4, 4]] }] }`,
      /holes\[0\]: is not inside the outline/,
    ],
    [
      `p: { outline: ${BOX}, holes: [{ rectangle: [[0, 0], [3 * a - 0.5, 1]] }] }`,
      /holes\[0\]: .*crosses or touches geometry.regions.p.outline .* when a = 1/,
    ],
    [
      `p: { outline: ${BOX} }, q: { outline: { rectangle: [[1, -2], [3, 2]] } }`,
      /regions.q: overlaps "p"/,
    ],
    [`p: { outline: ${BOX} }, q: { outline: ${BOX} }`, /regions.q: has no area/],
  ])('are refused: %s', (regions, message) => {
    expect(() => draw(regions)).toThrow(message);
  });

  test('are refused for a fold that is between the samples', () => {
    const dip = '1 - 1.5 * exp(-(400 * (a - 0.6123))^2)';
    expect(() => draw(`p: { outline: [[0, 0], [1, 0], [0, ${dip}]] }`)).toThrow(
      /regions.p.* when a = 0.61/,
    );
  });

  test('follow a motion that is between the samples', () => {
    const peak = '1 + exp(-(4000 * (a - 0.6123))^2)';
    const shape = draw(`p: { outline: [[0, 0], [1, 0], [0, ${peak}]] }`);
    expectMeasures(shape, [0.6123], { p: 1 });
  });

  test('are refused for a guide outside, or a misspelt size', () => {
    const plate = `plate: { outline: ${BOX} }`;
    expect(() => draw(plate, 'guides: [[3, 0]]')).toThrow(/guides\[0\]: is not inside a region/);
    expect(() => draw(plate, '', '{ sizes: { plat: 1 } }')).toThrow(/did you mean "plate"/);
    expect(() => draw(plate, '', '{ file: a.msh }')).toThrow(/either "geometry" or a mesh file/);
  });
});

const STEP = `
  base: { outline: { rectangle: [[0, 0], [2, 1]], boundary: { left: back } } },
  post: { outline: { rectangle: [[1, 0], [2, 1]], boundary: { left: riser } } }`;

describe('extrusion', () => {
  const layers = `extrude: [
    { thickness: a, bottom: floor, top: tread },
    { thickness: 1, regions: { post: cap }, bottom: joint, top: { post: lid }, cells: 3 }]`;

  test('stacks layers, and names what is on the surface first', () => {
    expectOverBox(draw(STEP, layers), (a) => ({
      base: a,
      post: a,
      cap: 1,
      surface: 8 + 6 * a,
      back: a,
      riser: 1,
      floor: 2,
      tread: 1,
      joint: 1,
      lid: 1,
    }));
  });

  test('refuses a thickness that is not positive, an unknown region, and too many cells', () => {
    expect(() => draw(STEP, 'extrude: [{ thickness: a - 0.6 }]')).toThrow(
      /extrude\[0\].thickness: is not positive when a = 0.5/,
    );
    expect(() => draw(STEP, 'extrude: [{ thickness: 1, regions: [pots] }]')).toThrow(
      /did you mean "post"/,
    );
    expect(() => draw(STEP, 'extrude: [{ thickness: 1e9 }]')).toThrow(/limit/);
  });
});

describe('refinement', () => {
  const disc = 'disc: { outline: { circle: { centre: [0, 0], radius: a }, boundary: rim } }';

  test.each([
    ['', 4],
    ['extrude: [{ thickness: 1, cells: 1 }]', 8],
  ])('follows a curve, so errors fall by four each time (%s)', (more, children) => {
    const shapes = [draw(disc, more, '{ size: 2, curveAngle: 30 }')];
    shapes.push(refineShape(shapes[0]));
    shapes.push(refineShape(shapes[1]));
    expect(shapes[2].pieces.length).toBe(children ** 2 * shapes[0].pieces.length);
    const found = shapes.map((shape) => measures(shape, [1]));
    for (const k of [0, 1]) {
      expect((PI - found[k].disc) / (PI - found[k + 1].disc)).toBeCloseTo(4, 0);
      expect((2 * PI - found[k].rim) / (2 * PI - found[k + 1].rim)).toBeCloseTo(4, 0);
    }
  });

  test.each(['', 'extrude: [{ thickness: 1, cells: 2 }]'])(
    'of some edges leaves no gap, and keeps the rim on its curve (%s)',
    (more) => {
      let shape = draw(disc, more, '{ size: 2, curveAngle: 30 }');
      const random = seededRandom(1);
      for (let round = 0; round < (more ? 3 : 5); round++)
        shape = refineEdges(shape, () => random() < 0.04);
      const { dimension, points, boundaries } = shape.mesh;
      // A node that hangs would add inner facets to the surface.
      const found = measures(shape, [1]);
      expect(found.surface).toBeCloseTo(found.rim + (more ? 2 * found.disc : 0), 1);
      const radii = [...boundaries.get('rim')].map((k) =>
        Math.hypot(points[dimension * k], points[dimension * k + 1]),
      );
      expect(new Set(boundaries.get('rim')).size).toBeGreaterThan(more ? 60 : 14);
      expect(radii.filter((r) => Math.abs(r - 0.75) > 1e-12)).toEqual([]);
    },
  );

  test('towards a point keeps half of the least angle', () => {
    const first = draw(STEP);
    let shape = first;
    for (let round = 0; round < 20; round++) shape = refineEdges(shape, (_, a, b) => a * b === 0);
    expect(Math.min(...angles(shape))).toBeGreaterThan(Math.min(...angles(first)) / 2);
    expectMeasures(shape, [1], measures(first, [1]), 1e-9);
  });

  test('keeps regions, boundaries and pieces', () => {
    const shape = draw(
      STEP,
      'extrude: [{ thickness: a, top: lid }, { thickness: 1, regions: [post] }]',
    );
    expectMeasures(refineShape(shape), [1], measures(shape, [1]));
    const local = refineEdges(shape, (cell) => cell % 7 === 0);
    expectMeasures(local, [1], measures(shape, [1]));
  });
});

describe('maps of a mesh file', () => {
  const files = { 'a.msh': writeGmsh(SQUARE, { version: 4.1, binary: false }) };
  const map = (maps) =>
    build(`{ box: { a: [0.5, 1] }, mesh: { file: a.msh, maps: { ${maps} } } }`, files);

  test('move regions by name or number, and leave the others', () => {
    expectOverBox(map('lower: [y + a * (x - y), y]'), (a) => ({ lower: a / 2, 7: 0.5 }));
    const whole = map('1: [a * x + 1, y / a], 7: [1 + x * a, y / a]');
    expect(whole.maps).toHaveLength(1);
    expectOverBox(whole, (a) => ({ volume: 1, 'left wall': 1 / a }));
  });

  test.each([
    ['lowr: [x, y]', /unknown region "lowr"; did you mean "lower"\? \(valid: lower, 7\)/],
    ['lower: [x * y, y]', /maps.lower: "x \* y" is not affine/],
    ['lower: [x, y, z]', /has 3 coordinates, but the mesh is 2D/],
    [
      'lower: [y + (a - 0.6) * (x - y), y]',
      /maps.lower: .*flattens or mirrors the region when a = 0.5/,
    ],
    ['lower: [x / (a - 1), y]', /no finite value when a = 1/],
    [
      'lower: [a * x, y]',
      /comes apart from the cells that have no map when a = 0.75: their point \(1, 1\)/,
    ],
    ['lower: [a * x, y], 1: [x, y]', /shares cells with "1"/],
  ])('are refused: %s', (maps, message) => {
    expect(() => map(maps)).toThrow(message);
  });
});
