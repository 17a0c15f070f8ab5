// The constants of a control problem's proof, beside dense eigenvalues. Each must be on the safe side, and near.
import { boxCentre } from '@ritz/expression';
import { inverse, Matrix, solve } from 'ml-matrix';
import { expect, it } from 'vitest';
import { formBound } from '../../online/src/stability/flow.ts';
import { denseOptimum } from './dense-optimum.ts';
import { box, build } from './flows.ts';
import { eigenvalues, somePoints, symmetricPart } from './oracle.ts';
import { range, trained } from './systems.ts';

/** The blocks of the dense optimality system. The state is its velocity, and then any pressure. */
function blocksAt(given, point) {
  const { unknowns: n, control, pressure = [] } = given;
  const { k, gram, places } = denseOptimum(given, point);
  const among = (has) => range(places.length).filter((own) => places[own] < n && has(places[own]));
  const controls = among((i) => control.unknowns.includes(i));
  const velocity = among((i) => !control.unknowns.includes(i) && !pressure.includes(i));
  const state = [...velocity, ...among((i) => pressure.includes(i))];
  const equations = state.map((own) => places.indexOf(n + places[own]));
  const shared = [...velocity, ...controls];
  return {
    operator: k.selection(equations, state),
    source: k.selection(equations, controls),
    penalty: k.selection(controls, controls),
    cost: k.selection(velocity, velocity),
    sharedNorm: gram.selection(shared, shared),
  };
}

const largest = (form, norm) => eigenvalues(form, norm).at(-1);

function expectAbove(bound, truth, most) {
  expect(bound).toBeGreaterThanOrEqual(truth);
  expect(bound).toBeLessThan(most);
}

// The cost does not see these controls, so their own block is the penalty.
it.each([
  {
    physics: { type: 'diffusion', convection: [3, 1], boundaries: { left: { value: 'y' } } },
    control: { type: 'distributed' },
    target: 'x * y',
  },
  {
    physics: { type: 'stokes', boundaries: { right: 'no-stress', otherwise: 'no-slip' } },
    control: { type: 'neumann', over: 'right' },
    target: ['y', 'x'],
  },
])('$physics.type', ({ physics, control, target }) => {
  const document = box({
    a: [0.7, 1.6],
    more: [{ name: 'alpha', min: 1e-3, max: 1, scale: 'log' }],
    size: 1,
    physics: { ...physics, control: { penalty: 'alpha', cost: 'cost', ...control } },
    outputs: { cost: { misfit: 'L2', target } },
    training: { samples: 20, maxSize: 1, maxCells: 1 },
  });
  const { system: given, model } = trained(build(document));
  const { control: constants, flow } = model.stability;
  const { operator, source, penalty, cost, sharedNorm } = blocksAt(
    given,
    boxCentre(given.parameters),
  );
  /** Of a map from the control, which the centre's penalty measures. */
  const sizeOf = (map, norm) => Math.sqrt(largest(map.transpose().mmul(norm).mmul(map), penalty));
  const [velocity, pressure] = [range(cost.rows), range(operator.rows).slice(cost.rows)];
  const viscous = symmetricPart(operator.selection(velocity, velocity));
  const dualNorm = Matrix.zeros(operator.rows, operator.rows).setSubMatrix(inverse(viscous), 0, 0);

  const caused = solve(operator, source).mul(-1);
  const withControl = new Matrix([
    ...caused.subMatrixRow(velocity).to2DArray(),
    ...Matrix.eye(penalty.rows).to2DArray(),
  ]);
  const responses = [sizeOf(withControl, sharedNorm)];
  if (pressure.length > 0) {
    const divergence = operator.selection(pressure, velocity);
    const schur = divergence.mmul(solve(viscous, divergence.transpose()));
    responses.push(sizeOf(caused.subMatrixRow(pressure), Matrix.div(schur, flow.scales[1])));
    dualNorm.setSubMatrix(inverse(schur), cost.rows, cost.rows);
  }
  responses.forEach((own, i) => expectAbove(constants.response[i], own, 1.1 * own));

  for (const point of somePoints(given, 4)) {
    const here = blocksAt(given, point);
    const at = (form) => Math.abs(formBound(form, model.parameters)(point));
    const defect = sizeOf(here.operator.mmul(caused).add(here.source), dualNorm);
    expectAbove(at(constants.defect), defect, 2 * defect + responses[0]);
    const [sight, weakening] = [largest(here.cost, viscous), largest(penalty, here.penalty)];
    expectAbove(at(constants.curvature), sight, 2 * sight);
    expectAbove(1 / at(constants.penalty), weakening, 2 * weakening);
  }
});
