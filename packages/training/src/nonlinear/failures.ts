// Why a nonlinear problem has no solution, in the user's words.
import { formatPath, InputError } from '@ritz/errors';
import { describePoint } from '@ritz/expression';
import { sumOfMagnitudes } from '@ritz/linalg';
import { describePlace } from '@ritz/model';
import type { Ground } from '@ritz/online';
import type { Point } from '../sampling.ts';
import type { Fault } from './assembler.ts';

/** Interpolating the given velocities may leave this share of the flow unbalanced. */
const IMBALANCE = 0.01;

export function describeFault(
  ground: Ground,
  { term, site, positive }: Fault,
  point: Point,
): string {
  ground.moveTo(point);
  const where = describePlace({ at: ground.placeOf(term.sites, site) });
  const what =
    positive === undefined
      ? `${formatPath(term.path)} has no finite value`
      : `${formatPath(term.positive![positive].path)} turns negative or zero`;
  return `${what} ${where} when ${describePoint(ground.parameters, point)}`;
}

export function noSolution(
  ground: Ground,
  point: Point,
  met: { fault: Fault; point: Point } | undefined,
  sought: string,
): InputError {
  const lead = `no ${sought} was found at ${describePoint(ground.parameters, point)}`;
  const remedy = "narrow the parameters' ranges";
  if (met?.fault.positive !== undefined) {
    const fault = describeFault(ground, met.fault, met.point);
    return new InputError(`${lead}: on the way there, ${fault}; limit it with max(), or ${remedy}`);
  }
  const also = met ? `, and on its way ${describeFault(ground, met.fault, met.point)}` : '';
  const cause =
    ground.components.length > 1
      ? 'The flow may be too fast to be steady, or for its mesh; refine that'
      : 'There may be none, as when more heat is made than can leave; check the boundaries';
  return new InputError(
    `${lead}: Newton's method does not converge${also}. ${cause}, or ${remedy}`,
  );
}

/** `outflows` are a closed flow's residuals of continuity, for its given velocities alone. */
export function checkBalance({ parameters, point }: Ground, outflows: Float64Array): void {
  const net = outflows.reduce((sum, own) => sum + own, 0);
  if (!(Math.abs(net) > IMBALANCE * sumOfMagnitudes(outflows))) return;
  throw new InputError(
    `physics.boundaries: the flow through the whole boundary is given, and when ` +
      `${describePoint(parameters, point)} what enters differs from what leaves by ` +
      `${Math.abs(net).toPrecision(3)}; balance them, or leave an outlet free of stress`,
  );
}
