// Small structures whose shapes move in every way that the stability bound has to follow.
const rectangle = (from, to, boundary?) => ({ outline: { rectangle: [from, to], boundary } });
const steel = { type: 'elasticity', modulus: 200, poisson: 0.3 };
const flat = { ...steel, plane: 'stress' };
const ell = (root) => ({
  regions: {
    post: rectangle([0, 0], ['a', 12], root),
    arm: rectangle([0, 12], [10, '12 + b'], { right: 'tip' }),
  },
});
const thin = { a: [0.7, 1.4], b: [0.7, 1.4] };
const coarse = { size: 8, grading: 1 };

export const SHAPES = {
  'a slender ell': {
    box: thin,
    geometry: ell({ bottom: 'root' }),
    mesh: { size: 3, grading: 1 },
    physics: { ...flat, boundaries: { root: 'clamped' } },
  },
  'a stout arm on a slender post that stays put': {
    box: { a: [4, 8] },
    geometry: {
      regions: {
        post: rectangle([0, 0], [30, 1], { left: 'root' }),
        arm: rectangle([30, 0], ['30 + a', 4]),
      },
    },
    mesh: { size: 4, grading: 1 },
    physics: { ...flat, boundaries: { root: 'clamped' } },
  },
  'a beam between two walls': {
    box: { a: [10, 30] },
    geometry: {
      regions: {
        wall: rectangle([0, 0], [8, 6], { left: 'root', top: 'root', bottom: 'root' }),
        beam: rectangle([8, 0], ['8 + a', 1], { right: 'root' }),
      },
    },
    mesh: { size: 4, grading: 1 },
    physics: { ...flat, boundaries: { root: 'clamped' } },
  },
  'a block on soft springs': {
    box: { a: [1, 2], k: [1e-3, 1e-2] },
    geometry: {
      regions: {
        block: { outline: [[0, 0], { to: [2, 0], boundary: 'bed' }, ['1 + a', 2], [0, 'a']] },
      },
    },
    mesh: { size: 1.5, grading: 1 },
    physics: { ...flat, boundaries: { bed: { spring: ['k', '2 * k'] } } },
  },
  'two materials, one nearly incompressible': {
    box: { a: [0.7, 1.4], b: [1, 100], nu: [-0.5, 0.499] },
    geometry: {
      regions: {
        soft: rectangle([0, 0], [2, 'a'], { left: 'root' }),
        hard: rectangle([2, 0], [4, 'a']),
      },
    },
    mesh: { size: 1, grading: 1 },
    physics: {
      ...steel,
      plane: 'strain',
      regions: { soft: { modulus: 'b', poisson: 'nu', thickness: 'a' } },
      boundaries: { root: 'clamped' },
    },
  },
  'a solid ell': {
    box: { a: [2, 4], b: [2, 4] },
    geometry: { ...ell({ bottom: 'root' }), extrude: [{ thickness: 'b', cells: 1 }] },
    mesh: { size: 30, grading: 1 },
    physics: { ...steel, boundaries: { root: 'clamped' } },
  },
  'a solid wedge between planes of symmetry': {
    box: { a: [2, 4], c: [0.2, 0.5] },
    geometry: {
      regions: {
        wedge: {
          outline: [
            [1, 0],
            { to: ['a', 0], boundary: 'mirrors' },
            [3, 2.1],
            { to: [1, 0.7], boundary: 'mirrors' },
          ],
        },
      },
      extrude: [{ thickness: 'c', cells: 1, bottom: 'mirrors' }],
    },
    mesh: coarse,
    physics: { ...steel, boundaries: { mirrors: 'symmetry' } },
  },
  'a round cup': {
    box: { ...thin, r: [6, 10] },
    geometry: {
      regions: {
        floor: rectangle([0, 0], ['r + a', 'b']),
        wall: rectangle(['r', 'b'], ['r + a', 8], { top: 'root' }),
      },
    },
    mesh: coarse,
    physics: { ...steel, axisymmetric: true, boundaries: { root: { displacement: ['free', 0] } } },
  },
  'a ring that slides outwards, on springs': {
    box: { a: [0.5, 4] },
    geometry: {
      regions: {
        base: rectangle([0, -9], [4, -5], { bottom: 'root' }),
        ring: rectangle(['a', 0], ['a + 1', 1], { bottom: 'bed' }),
      },
    },
    mesh: coarse,
    physics: {
      ...steel,
      axisymmetric: true,
      boundaries: { root: 'clamped', bed: { spring: 900 } },
    },
  },
};
