// Each term of an optimality system's bounds is needed: without it, a dense solve falls outside.
import { fileURLToPath } from 'node:url';
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { mutant } from '../../../test/support/mutant.ts';
import { dice, range } from '../../training/test/systems.ts';
import { ControlInverse } from '../src/stability/control.ts';

const FOLDER = fileURLToPath(new URL('../src/stability/', import.meta.url));

/**
 * One velocity v, one pressure p and one control c, with K (v, p) + b c = 0 and the cost ½ h² v² + ½ κ c².
 * The blocks' norms are √(v² + ρ c²) and |p|. The constants are as small as the proof lets them be.
 */
function madeUp(seed) {
  const { vector, scale, pick } = dice(seed);
  const sized = (n) => vector(n).map((x) => x * scale(1.5));
  const [a, coupling, stabilisation] = sized(3);
  const k = new Matrix([
    [Math.abs(a), coupling],
    [coupling, -Math.abs(stabilisation)],
  ]);
  const [b, [h, kappa, rho, ...scales]] = [sized(2), range(5).map(() => scale(1.5))];
  const green = inverse(k);
  // The state that the proof takes a control to cause, and what that leaves of the equation.
  const share = pick([0, 0.5, 1]);
  const caused = green.mmul(Matrix.columnVector(b)).mul(-share).to1DArray();
  const response = [Math.hypot(caused[0], Math.sqrt(rho)), Math.abs(caused[1])];
  const left = b.map((own) => (1 - share) * Math.abs(own));
  // The constants may be those of an operator that is this far off.
  const difference = pick([0, 0, scale(2)]);
  const defect = left.map(
    (own, i) => Math.max(own - difference * Math.hypot(...response), 0) / Math.sqrt(scales[i]),
  );
  const constants = [kappa, -Math.hypot(...defect), -Math.max(h * h - difference, 0) / scales[0]];
  const state = {
    count: 2,
    data: { scales },
    moveTo: () => true,
    apply: (right, errors) =>
      errors.set(Matrix.abs(green).mmul(Matrix.columnVector(right)).to1DArray()),
  };

  const constraint = k.clone().addColumn(b);
  const whole = Matrix.diag([h * h, 0, kappa, 0, 0])
    .setSubMatrix(constraint, 3, 0)
    .setSubMatrix(constraint.transpose(), 0, 3);
  // A residual in each equation alone, with the norms of its blocks and of its error's.
  const errors = inverse(whole);
  const trials = [0, 1, 0, 2, 3].map((block, row) => {
    const [v, p, c, ...adjoint] = errors.getColumn(row);
    return {
      residuals: new Float64Array(4).with(block, row === 2 ? 1 / Math.sqrt(rho) : 1),
      errors: [Math.hypot(v, Math.sqrt(rho) * c), p, ...adjoint].map(Math.abs),
    };
  });
  return { state, response, constants, difference, trials };
}

const SUBJECTS = range(200).map(madeUp);

const holds = (Own) =>
  SUBJECTS.every(({ state, response, constants, difference, trials }) => {
    const own = new Own(state, { response }, []);
    own.bounds = constants.map((constant) => () => constant);
    own.moveTo([], undefined, difference);
    const bounds = new Float64Array(4);
    return trials.every(({ residuals, errors }) => {
      own.apply(residuals, bounds);
      // The dense inverse has its own round-off.
      return errors.every((error, i) => error <= (1 + 1e-6) * bounds[i]);
    });
  });

test('the bounds hold as they are', () => expect(holds(ControlInverse)).toBe(true));

test.each([
  ['difference * norm(this.data.response)', '0'],
  ['Math.abs(negatedDefect)', '0'],
  ['Math.sqrt(scales[i])', '1'],
  ['this.data.response[i] + solved[i]', 'solved[i]'],
  ['/ Math.sqrt(penalty)', ''],
  ['scales[0] * Math.abs(negatedCurvature)', 'Math.abs(negatedCurvature)'],
  ['(negatedCurvature) + difference', '(negatedCurvature)'],
  ['reach[i] * residuals[i]', '(i === 0 ? reach[i] * residuals[i] : 0)'],
  ['solved[i] + reach[i]', 'reach[i]'],
  ['slope + seen / 2', 'slope'],
  ['slope + seen / 2', 'seen / 2'],
  ['right[i] = residuals[i]', 'right[i] = 0'],
  ['Math.hypot(slope, seen)', 'slope'],
  ['Math.hypot(slope, seen)', 'seen'],
])('they need %s, and not %s', async (text, replacement) => {
  const change = { file: 'control.ts', text, replacement };
  const code = await mutant(FOLDER, "export * from './control.ts';", change);
  expect(holds(code.ControlInverse)).toBe(false);
});
