// A model's bounds are too loose to show that each of the certificate's conditions is needed. Here the
// derivatives and their bounds are given outright, so the worst function within them is known.
import { expect, it } from 'vitest';
import { certify } from '../src/optimum/certificate.ts';

const ZEROS = [
  [0, 0],
  [0, 0],
];
const diagonal = (x, y) => [
  [x, 0],
  [0, y],
];

/** At x = y = 0, where each of `ranges` may put a face. */
function certifyOrigin({ slopesAt, leadsAt, ranges = {}, sign = 1, ...slopes }) {
  const base = { gradient: [0, 0], gradientBound: [0, 0], hessian: diagonal(1, 1) };
  const sides = ['x', 'y'].map((name) => ({ name, min: -10, max: 10, ...ranges[name] }));
  let here;
  const design = {
    sign,
    limits: [],
    region: { sides, moving: [0, 1] },
    formulas: [{ hasKinksWithin: () => false, leads: () => leadsAt?.(here) ?? [] }],
    read: (point) => ((here = point), { variables: [], values: [{ defined: true }] }),
    differentiate: (point) => [{ ...base, hessianBound: ZEROS, ...slopes, ...slopesAt?.(point) }],
  };
  const result = certify(design, [0, 0]);
  return result.distance ?? result;
}

it('gives 2 λ ε', () => {
  const slopes = { gradient: [0.3, 0.4], gradientBound: [0.06, 0.08] };
  const hessianBound = diagonal(0.3, 0.4);
  expect(certifyOrigin({ ...slopes, hessian: diagonal(4, 4), hessianBound })).toBeCloseTo(
    (2 * (0.5 + 0.1)) / (4 - 0.5),
    8,
  );
  expect(certifyOrigin({ ...slopes, hessian: diagonal(-4, -4), sign: -1 })).toBeCloseTo(0.3, 8);
});

it('does not depend on the units of a parameter', () => {
  const inUnits = (unit) =>
    certifyOrigin({
      gradientBound: [0.1, 0.1 * unit],
      hessian: diagonal(1, unit ** 2),
      hessianBound: diagonal(0.1, 0.1 * unit ** 2),
    });
  expect(inUnits(1e9)).toBeCloseTo(inUnits(1), 8);
});

it('measures the distance along the flattest direction', () => {
  const hessian = [
    [1, 0.99],
    [0.99, 1],
  ];
  // The gradient (0.001, −0.001) is within these bounds, and puts the minimum at (−0.1, 0.1).
  const distance = certifyOrigin({ hessian, gradientBound: [0.001, 0.001] });
  expect(distance).toBeCloseTo(2 * Math.hypot(0.1, 0.1), 8);
});

const onFace = { ranges: { y: { min: 0 } }, gradient: [0.1, 0.05] };

it('holds a variable at a face if its gradient keeps its sign', () => {
  expect(certifyOrigin({ ...onFace, hessian: diagonal(1, -5) })).toBeCloseTo(0.2, 8);
});

it.each([
  ['a saddle', { hessian: diagonal(1, -1) }, /not definite/],
  ['what may be a saddle', { hessianBound: diagonal(0, 1.1) }, /Hessian's bound is above/],
  [
    // 0.6 x + x²/2 + x³/6 has no stationary point.
    'a Hessian that changes',
    { gradient: [0.6, 0], slopesAt: ([x]) => ({ hessian: diagonal(1 + x, 1) }) },
    /varies too much/,
  ],
  [
    'a Hessian that may change',
    { gradient: [0.6, 0], slopesAt: ([x]) => ({ hessianBound: diagonal(Math.abs(x), 0) }) },
    /varies too much/,
  ],
  [
    // The ball's radius is 1.
    "a crossing that passes between the ends of the ball's axes",
    { gradient: [0.3, 0.4], leadsAt: ([x, y]) => [Math.abs(1.2 + x + y)] },
    /may cross/,
  ],
  ['a minimum beyond a face', { gradient: [0.1, 0], ranges: { x: { min: -0.05 } } }, /range of x/],
  ['a gradient that points inwards', { ...onFace, gradient: [0, -0.05] }, /y is at a limit/],
  ['a gradient that may', { ...onFace, gradientBound: [0, 0.06] }, /y is at a limit/],
  [
    'a gradient that turns on the way to the minimum',
    {
      ...onFace,
      hessian: [
        [1, 0.6],
        [0.6, 1],
      ],
    },
    /y is at a limit/,
  ],
  [
    'a gradient that may turn',
    {
      ...onFace,
      hessianBound: [
        [0, 0.6],
        [0.6, 0],
      ],
    },
    /y is at a limit/,
  ],
])('is refused for %s', (_, slopes, reason) => {
  expect(certifyOrigin(slopes)).toMatch(reason);
});
