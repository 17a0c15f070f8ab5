// With the velocity given on the whole boundary, the pressure is known only up to a constant. That
// constant is fixed by a zero mean in X, and residuals are measured without it.
import { InputError } from '@ritz/errors';
import { describePoint, evaluate } from '@ritz/expression';
import { addScaled, gather, largestMagnitude, multiply, sumOfMagnitudes } from '@ritz/linalg';
import { assemble } from '../full/operator.ts';
import type { Blocks, PreparedSystem } from '../prepare/prepared-system.ts';
import { Sampler, type Point } from '../sampling.ts';

const ROUND_OFF = 1e-10;
/** Interpolating boundary values leaves some imbalance, which is spread over the domain. */
const MOST_IMBALANCE = 1e-3;

/** The pressure blocks whose constants the operator does not see. Refuses flux that does not balance. */
export function freePressures(system: PreparedSystem, { state, adjoint }: Blocks): Int32Array[] {
  const points = new Sampler(system.parameters, 0).trainingSet(20);
  const free = [state.pressure, adjoint?.pressure].filter(
    (block): block is Int32Array =>
      block !== undefined && block.length > 0 && isFree(system, block, points),
  );
  // The continuity equation is the one that the adjoint's pressure tests.
  const continuity = (adjoint ?? state).pressure;
  if (free.includes(continuity)) for (const point of points) checkFlux(system, continuity, point);
  return free;
}

export function constantOn(block: Int32Array, size: number): Float64Array {
  const vector = new Float64Array(size);
  for (const i of block) vector[i] = 1;
  return vector;
}

function isFree({ operator, kept }: PreparedSystem, block: Int32Array, points: Point[]): boolean {
  const one = constantOn(block, kept.length);
  return points.every((point) => {
    const [image, scale] = [0, 1].map(() => new Float64Array(kept.length));
    for (const { coefficient, matrix, magnitude } of operator) {
      const theta = evaluate(coefficient, point);
      addScaled(image, theta, multiply(matrix, one));
      addScaled(scale, Math.abs(theta), multiply(magnitude, one));
    }
    return largestMagnitude(image) <= ROUND_OFF * largestMagnitude(scale);
  });
}

function checkFlux(system: PreparedSystem, block: Int32Array, point: Point): void {
  const { load, kept, parameters } = system;
  const sources = gather(assemble(load, point, kept.length), block);
  const net = Math.abs(sources.reduce((sum, entry) => sum + entry, 0));
  const scale = load.reduce(
    (sum, { coefficient, magnitude }) =>
      sum + Math.abs(evaluate(coefficient, point)) * sumOfMagnitudes(gather(magnitude, block)),
    0,
  );
  if (net <= MOST_IMBALANCE * sumOfMagnitudes(sources) + ROUND_OFF * scale) return;
  throw new InputError(
    `the velocity is given on the whole boundary, but its flux does not balance: inflow and outflow ` +
      `differ by ${net.toPrecision(3)} at ${describePoint(parameters, point)}. Make them equal on this mesh, or leave an outlet free of stress`,
  );
}
