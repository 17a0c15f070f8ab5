// With the velocity given on the whole boundary, the pressure is known only up to a constant. That
// constant is fixed by a zero mean in X, and residuals are measured without it.
import { InputError } from '@ritz/errors';
import { describePoint, evaluate, findMinimum, negate } from '@ritz/expression';
import {
  addScaled,
  diagonal,
  gather,
  largestMagnitude,
  multiply,
  sumOfMagnitudes,
} from '@ritz/linalg';
import { assemble } from '../full/operator.ts';
import type { Blocks, FlowUnknowns, PreparedSystem } from '../prepare/prepared-system.ts';
import { Sampler, type Point } from '../sampling.ts';

const ROUND_OFF = 1e-10;
/** Interpolating boundary values leaves some imbalance, which is spread over the domain. */
const MOST_IMBALANCE = 1e-3;

/** The pressure blocks whose constants the operator does not see. Refuses flux that does not balance. */
export function freePressures(system: PreparedSystem, blocks: Blocks): Int32Array[] {
  const { state, adjoint } = blocks;
  const points = somePoints(system);
  const free = [state.pressure, adjoint?.pressure].filter(
    (block): block is Int32Array =>
      block !== undefined &&
      block.length > 0 &&
      points.every((point) => isFree(system, blocks, block, point)),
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

/**
 * Whether a flow is taken as enclosed although C sees the constant, as a tiny regularisation does. The
 * system as written then has another level than the zero mean.
 */
export function overridesLevel(system: PreparedSystem, { pressure }: FlowUnknowns): boolean {
  return somePoints(system).some(
    (point) => !isRoundOff(imageOf(system, pressure, point), pressure),
  );
}

/** A user's term may open an outlet between the samples, so its coefficient's extremes count too. */
function somePoints({ parameters, operator, assemblyLoss }: PreparedSystem): Point[] {
  const extremes = (assemblyLoss === undefined ? operator : []).flatMap(({ coefficient }) =>
    [coefficient, negate(coefficient)].map((theta) => findMinimum(theta, parameters).point),
  );
  return [...new Sampler(parameters, 0).trainingSet(20), ...extremes];
}

/** Each block's rows are judged apart, since their units differ. */
function isFree(system: PreparedSystem, blocks: Blocks, block: Int32Array, point: Point): boolean {
  const { state, adjoint, control } = blocks;
  const seen = imageOf(system, block, point);
  const velocity = Int32Array.from([...state.velocity, ...control]);
  if (adjoint) {
    const all = [velocity, state.pressure, adjoint.velocity, adjoint.pressure];
    return all.every((rows) => isRoundOff(seen, rows));
  }
  return (
    isRoundOff(seen, velocity) && (isRoundOff(seen, block) || isFaint(system, state, seen, point))
  );
}

/** The operator times a block's constant, and the magnitude of those sums. */
interface Image {
  readonly image: Float64Array;
  readonly scale: Float64Array;
}

function imageOf({ operator, kept }: PreparedSystem, block: Int32Array, point: Point): Image {
  const one = constantOn(block, kept.length);
  const [image, scale] = [0, 1].map(() => new Float64Array(kept.length));
  for (const { coefficient, matrix, magnitude } of operator) {
    const theta = evaluate(coefficient, point);
    addScaled(image, theta, multiply(matrix, one));
    addScaled(scale, Math.abs(theta), multiply(magnitude, one));
  }
  return { image, scale };
}

function isRoundOff({ image, scale }: Image, rows: Int32Array): boolean {
  return largestMagnitude(gather(image, rows)) <= ROUND_OFF * largestMagnitude(gather(scale, rows));
}

/** Whether C's share is negligible beside |B| diag(A)⁻¹ |B|ᵀ, which has its units. */
function isFaint(
  { operator, kept }: PreparedSystem,
  { velocity, pressure }: FlowUnknowns,
  { image, scale }: Image,
  point: Point,
): boolean {
  const diagonals = operator.map((term) => ({ ...term, vector: diagonal(term.matrix) }));
  const own = assemble(diagonals, point, kept.length);
  const usual = velocity.reduce((sum, i) => sum + scale[i] * (scale[i] / Math.abs(own[i])), 0);
  return sumOfMagnitudes(gather(image, pressure)) <= ROUND_OFF * usual;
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
