import { Sampler } from '../../src/sampling.ts';
import { describe, expect, test } from 'vitest';
import { verify } from '../../src/index.ts';
import { build, trained } from './documents.ts';

const training = { tolerance: 1e-6, samples: 40, maxSize: 12 };

/** A plate of 10 to 20 by 10 units at (x0, y0), with a source about xs. No output has a unit. */
function plate({ x0 = 0, y0 = 0, unit = 1 }) {
  const gap = `((x - xs) / ${unit})`;
  const integral = (power) => ({ integral: `${gap}^${power} / ${unit * unit}` });
  return build({
    box: { xr: [x0 + 10 * unit, x0 + 20 * unit], xs: [x0 + 2 * unit, x0 + 8 * unit] },
    geometry: {
      regions: {
        a: {
          outline: {
            rectangle: [
              [x0, y0],
              ['xr', y0 + 10 * unit],
            ],
            boundary: { left: 'inlet' },
          },
        },
      },
    },
    mesh: { size: 4 * unit, grading: 1 },
    physics: {
      type: 'diffusion',
      source: `${gap}^2 / ${unit * unit}`,
      boundaries: { inlet: { value: 0 } },
    },
    outputs: { m2: integral(2), m3: integral(3), m: { mean: 'u' } },
    training,
  });
}

const expectWithin = ({ value, bound }, exact) =>
  expect(Math.abs(value - exact)).toBeLessThanOrEqual(bound);

describe.each([0, 1e4, -1e4, 5e6])('a plate at x = %d', (x0) => {
  test('has the moments of the closed form, within tight bounds', () => {
    const model = trained(plate({ x0, y0: x0 / 8 }));
    for (const [width, centre] of [
      [10, 8],
      [20, 2],
      [12.5, 6.25],
    ]) {
      const parameters = { xr: x0 + width, xs: x0 + centre };
      const { m2, m3 } = model.answers.solve({ parameters }).outputs;
      expectWithin(m2, (10 * ((width - centre) ** 3 + centre ** 3)) / 3);
      expectWithin(m3, (10 * ((width - centre) ** 4 - centre ** 4)) / 4);
      expect(m2.bound).toBeLessThan(1e-4 * m2.value);
    }
    expect(verify(model, { count: 3 }).withinBounds).toBe(true);
  });
});

test('a shape that double precision cannot place is refused', () => {
  expect(() => plate({ x0: 1e11 })).toThrow('too far from the origin for its size');
});

test('a difference in the 14th digit is within the bound where all else cancels', () => {
  const square = (left) => ({
    outline: {
      rectangle: [
        [left, 0],
        [left + 1, 1],
      ],
      boundary: { bottom: 'base' },
    },
  });
  const { answers } = trained(
    build({
      geometry: { regions: { one: square(0), two: square(1) } },
      mesh: { size: 0.5 },
      physics: {
        type: 'diffusion',
        regions: { one: { source: 'a - 1' }, two: { source: 'a - 1.00000000000005' } },
        boundaries: { base: { value: 0 } },
      },
      outputs: { total: { integral: 'u' } },
      training,
    }),
  );
  // Along the height u solves −u″ = f, so its integral is a third of the source's.
  expectWithin(answers.solve({ parameters: { a: 1 } }).outputs.total, (1 - 1.00000000000005) / 3);
});

test('verification sees a fault in the affine terms', () => {
  const system = plate({});
  const load = system.load.map((term) => ({ ...term, vector: term.vector.map((f) => 1.01 * f) }));
  expect(verify(trained({ ...system, load }), { count: 2 }).withinBounds).toBe(false);
});

/** A Gmsh file of an n by n grid on a square, with its nodes and cells in an order of `random`. */
function gridFile({ origin, unit }, random) {
  const n = 4;
  const shuffled = (items) =>
    items
      .map((item) => [random(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const nodes = shuffled([...Array((n + 1) ** 2).keys()]);
  const id = (i, j) => nodes.indexOf(j * (n + 1) + i) + 1;
  const elements = [];
  for (let j = 0; j < n; j++) {
    elements.push(`1 2 1 1 ${id(0, j)} ${id(0, j + 1)}`);
    for (let i = 0; i < n; i++) {
      elements.push(`2 2 2 2 ${id(i, j)} ${id(i + 1, j)} ${id(i + 1, j + 1)}`);
      elements.push(`2 2 2 2 ${id(i, j + 1)} ${id(i + 1, j + 1)} ${id(i, j)}`);
    }
  }
  const place = (node) =>
    [node % (n + 1), Math.floor(node / (n + 1))].map((k, axis) => origin[axis] + (unit * k) / n);
  const section = (name, lines) => [`$${name}`, lines.length, ...lines, `$End${name}`];
  const lines = [
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat',
    ...section('PhysicalNames', ['1 1 "inlet"', '2 2 "body"']),
    ...section(
      'Nodes',
      nodes.map((node, k) => `${k + 1} ${place(node).join(' ')} 0`),
    ),
    ...section(
      'Elements',
      shuffled(elements).map((element, k) => `${k + 1} ${element}`),
    ),
  ];
  return new TextEncoder().encode(`${lines.join('\n')}\n`);
}

function stretchedGrid({ origin, unit }, random) {
  const [x, y] = ['x', 'y'].map((name, axis) => `((${name} - (${origin[axis]})) / ${unit})`);
  return build(
    {
      box: { a: [1, 2], k: [0.5, 4] },
      mesh: { file: 'grid.msh', maps: { body: [`${origin[0]} + a * (x - (${origin[0]}))`, 'y'] } },
      physics: {
        type: 'diffusion',
        diffusion: 'k',
        reaction: `(1 + ${y}^2) / ${unit * unit}`,
        source: `(${x} - a / 3)^2 * ${y} / ${unit * unit}`,
        boundaries: { inlet: { value: y } },
      },
      outputs: { level: { mean: 'u' }, moment: { mean: `u^2 + (${x} - a / 2)^3` } },
      training,
    },
    { files: { 'grid.msh': gridFile({ origin, unit }, random) } },
  );
}

test('a translation, a change of units and a renumbering move no answer beyond its bound', () => {
  const unitBox = [{ name: 't', min: 0, max: 1, scale: 'linear' }];
  const draws = new Sampler(unitBox, 7).fresh(2000).flat();
  const random = () => draws.pop();
  const home = trained(stretchedGrid({ origin: [0, 0], unit: 1 }, random));
  for (let trial = 0; trial < 6; trial++) {
    const unit = 10 ** (8 * random() - 4);
    const origin = [0, 1].map(() => unit * (random() - 0.5) * 10 ** (1 + trial));
    const away = trained(stretchedGrid({ origin, unit }, random));
    for (let k = 0; k < 5; k++) {
      const parameters = { a: 1 + random(), k: 0.5 + 3.5 * random() };
      const [here, there] = [home, away].map(({ answers }) => answers.solve({ parameters }));
      for (const [name, { value, bound }] of Object.entries(there.outputs)) {
        expectWithin({ value, bound: bound + here.outputs[name].bound }, here.outputs[name].value);
        expect(bound).toBeLessThan(1e-4 * Math.abs(value));
      }
    }
  }
});
