// Manufactured solutions of −∇·(K ∇u) + b·∇u + c u = f.
import { differentiate, format, parse } from '@ritz/expression';
import { describe, expect, test } from 'vitest';
import { build, outputsAt } from './documents.ts';

const AXES = ['x', 'y', 'z'];
const slope = (text, i) => `(${format(differentiate(parse(text, [...AXES, 'a']), i))})`;

const outline = (top) => [[0, 0], { to: [1, 0], boundary: 'base' }, [0.9, top], [0, 1]];
/** On a shape that moves, the solution must be a polynomial. */
const CASES = {
  '2D, still': {
    geometry: { regions: { all: { outline: outline(0.8) } } },
    size: 0.12,
    exact: 'sin(2*x + y) + exp(x - y)',
  },
  '2D, moved': {
    geometry: { regions: { all: { outline: outline('0.6 * a') } } },
    size: 0.15,
    exact: 'x^3 - a*x*y^2 + y^4 + x^2',
  },
  '3D, moved': {
    geometry: {
      regions: { all: { outline: outline('0.6 * a') } },
      extrude: [{ thickness: 'a / 2' }],
    },
    size: 0.28,
    exact: 'x^3 - a*x*y*z + y^2*z + z^3 + x^2',
  },
};

const CONDITIONS = {
  Dirichlet: (u) => ({ otherwise: { value: u } }),
  Neumann: (_, flux) => ({ otherwise: { flux } }),
  Robin: (u, flux) => ({ otherwise: { transfer: 'a + x', ambient: u, flux } }),
  mixed: (u, flux) => ({ base: { value: u }, otherwise: { flux } }),
};

describe.each(Object.entries(CASES))('%s', (_, { geometry, size, exact }) => {
  const axes = geometry.extrude ? [0, 1, 2] : [0, 1];
  const sum = (term) => axes.map(term).join(' + ');
  const diffusion = axes.map((i) => axes.map((j) => (i === j ? `a + ${i} * x` : 0.3)));
  const convection = ['y', 'a', '-x'].slice(0, axes.length);
  const flow = axes.map((i) => `(${sum((j) => `(${diffusion[i][j]}) * ${slope(exact, j)}`)})`);
  const source = sum((i) => `${convection[i]} * ${slope(exact, i)} - ${slope(flow[i], i)}`);
  const flux = sum((i) => `${flow[i]} * n_${AXES[i]}`);

  describe.each([1, 2])('P%d', (degree) => {
    test.each(Object.keys(CONDITIONS))('has its rates under %s conditions', (kind) => {
      const document = {
        geometry,
        mesh: { size, grading: 1 },
        physics: {
          type: 'diffusion',
          element: `P${degree}`,
          diffusion,
          convection,
          reaction: 3,
          source: `${source} + 3 * (${exact})`,
          boundaries: CONDITIONS[kind](exact, flux),
        },
        outputs: {
          l2: { misfit: 'L2', target: exact },
          h1: { misfit: 'gradient', target: exact },
        },
      };
      const [coarse, fine] = [false, true].map((refine) =>
        outputsAt(build(document, { refine }), [1.7]),
      );
      const rate = (norm) => Math.log2(coarse[norm] / fine[norm]) / 2;
      expect(Math.abs(rate('l2') - degree - 1)).toBeLessThan(0.25);
      expect(Math.abs(rate('h1') - degree)).toBeLessThan(0.2);
    });
  });
});
