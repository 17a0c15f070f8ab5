// Small nonlinear problems that have closed forms, and the test of a model's estimates.
import { expect } from 'vitest';
import { verify } from '../../src/index.ts';
import { build } from '../physics/documents.ts';

const SIGMA = 5.670374e-8;

export function bar(box, physics, outputs, { length = 1, width = 0.25, ...more } = {}) {
  const boundary = { left: 'left', right: 'right', top: 'top', bottom: 'bottom' };
  const outline = {
    rectangle: [
      [0, 0],
      [length, width],
    ],
    boundary,
  };
  return build({
    box,
    geometry: { regions: { bar: { outline } } },
    mesh: { size: width, grading: 1 },
    physics: { type: 'diffusion', ...physics },
    outputs,
    ...more,
  });
}

/** The unit cube, with about so many cells along an edge. */
export function cube(cells, box, physics, outputs, more = {}) {
  const rectangle = [
    [0, 0],
    [1, 1],
  ];
  const outline = { rectangle, boundary: { left: 'left', right: 'right' } };
  const geometry = { regions: { cube: { outline } }, extrude: [{ thickness: 1, cells }] };
  return build({ box, geometry, mesh: { size: 1 / cells, grading: 1 }, physics, outputs, ...more });
}

/** NAFEMS T2 if the length is 0.1, the hot end is at 1000 and the emissivity is 0.98. */
export const radiatingBar = (more) =>
  bar(
    { length: [0.05, 0.2], hot: [600, 1200], emissivity: [0.2, 1] },
    {
      conductivity: 55.6,
      boundaries: {
        left: { value: 'hot' },
        right: { flux: `${SIGMA} * emissivity * (300^4 - u^4)` },
      },
    },
    {
      tip: { value: 'u', at: ['length', 0] },
      coldest: { min: 'u' },
      entering: { quantity: 'heat-flow', over: 'left', factor: -1 },
      leaving: { quantity: 'heat-flow', over: 'right' },
      drop: { expression: 'hot - tip' },
    },
    { length: 'length', width: 0.05, ...more },
  );

/** Its temperature is linear, so the tip's is the root of one equation. */
export function radiatingTip({ length, hot, emissivity }) {
  let [low, high] = [300, hot];
  for (let k = 0; k < 60; k++) {
    const tip = (low + high) / 2;
    if ((55.6 * (hot - tip)) / length > SIGMA * emissivity * (tip ** 4 - 300 ** 4)) low = tip;
    else high = tip;
  }
  return low;
}

/** Kovasznay's flow behind a grid, which solves the Navier-Stokes equations exactly. */
export function kovasznay(size, more) {
  const rate = '(reynolds / 2 - sqrt(reynolds^2 / 4 + 4 * pi^2))';
  const velocity = [
    `1 - exp(${rate} * x) * cos(2 * pi * y)`,
    `${rate} / (2 * pi) * exp(${rate} * x) * sin(2 * pi * y)`,
  ];
  const boundary = { left: 'left', right: 'right' };
  return build({
    box: { reynolds: [10, 40] },
    geometry: {
      regions: {
        fluid: {
          outline: {
            rectangle: [
              [0, 0],
              [1, 1],
            ],
            boundary,
          },
        },
      },
    },
    mesh: { size, grading: 1 },
    physics: {
      type: 'navier-stokes',
      density: 2,
      viscosity: '2 / reynolds',
      boundaries: { otherwise: { velocity } },
    },
    outputs: {
      middle: { value: 'u', at: [0.5, 0.5] },
      drop: { quantity: 'pressure-drop', from: 'left', to: 'right' },
    },
    ...more,
  });
}

export function expectSharpEstimates(subject, count) {
  expect(subject.model).toMatchObject({
    kind: 'nonlinear',
    guarantee: 'estimate',
    training: { converged: true },
  });
  const { withinBounds, points } = verify(subject, { count });
  expect(withinBounds).toBe(true);
  for (const part of [
    ({ state }) => state,
    ...Object.keys(points[0].outputs).map(
      (name) =>
        ({ outputs }) =>
          outputs[name],
    ),
  ]) {
    const effectivities = points.map(part).map(({ bound, error }) => bound / error);
    expect(effectivities.sort((a, b) => a - b)[count >> 1]).toBeLessThan(30);
  }
}
