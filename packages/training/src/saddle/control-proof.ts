// The constants that bound the inverse of an optimality system. docs/contributing/saddle-points.md has the proof.
import { boxCentre, negate } from '@ritz/expression';
import { addScaled, dot, gather, multiply, scatter, submatrix, transpose } from '@ritz/linalg';
import type { ControlData, FormData } from '@ritz/online';
import type { FullModel } from '../full/full-model.ts';
import type { GreedyOptions } from '../greedy.ts';
import type { Blocks } from '../prepare/prepared-system.ts';
import { prepareMatrix } from '../prepare/symmetry.ts';
import { gramNorm, type BlockNorm } from '../reduction/dual-norm.ts';
import { largestEigenvalue, leastEigenpair, metricOf, type Form } from './eigen-range.ts';
import type { StateProof } from './flow-proof.ts';
import { boundConcave, leastEigenvalueOf, type Concave } from './form-bound.ts';
import * as parts from './parts.ts';
import { Unproved } from './unproved.ts';

const MARGIN = 0.1;
/** The response's defect is bounded to within about this share of the response. */
const DEFECT_SHARE = 0.5;

/** The state's velocity and the control, which share a block. */
export function withControl({ state, control }: Blocks): Int32Array {
  return Int32Array.from([...state.velocity, ...control]).sort();
}

/** Throws unless the proof's assumptions on the problem's form hold. */
export function checkControlForm({ system }: FullModel, blocks: Required<Blocks>): void {
  const { operator, penalty, unit } = system;
  const { state, adjoint, control } = blocks;
  if (penalty === undefined) {
    const remedy = 'write its quadratic parts as a misfit, enstrophy or dissipation';
    throw new Unproved(`the cost is not known to be a sum of squares; ${remedy}`, true);
  }
  const [rows, columns] = [adjoint, state].map(({ velocity, pressure }) =>
    Int32Array.from([...velocity, ...pressure]).sort(),
  );
  const isSymmetric = ({ coefficient, matrix }: parts.Part): boolean => {
    const own = prepareMatrix(coefficient, matrix, unit);
    return own.matrix === own.transposed;
  };
  const controls = new Set(control);
  const isPlain =
    penalty.length > 0 &&
    penalty.every(({ matrix }) => matrix.column.every((j) => controls.has(j))) &&
    parts.partsOf(operator, state.pressure, state.pressure).length === 0 &&
    (state.pressure.length === 0 || parts.partsOf(operator, rows, columns).every(isSymmetric));
  if (!isPlain) throw new Unproved('the cost or the state is not of a form that has a proof', true);
}

export function proveControl(
  full: FullModel,
  blocks: Required<Blocks>,
  proof: StateProof,
  sampling: GreedyOptions,
): { data: ControlData; norms: BlockNorm[] } {
  const { system, journal, innerProduct: x } = full;
  const { state, adjoint, control } = blocks;
  const { scales } = proof.data;
  const centre = boxCentre(system.parameters);
  const penalty = parts.partsOf(system.penalty!, control, control);
  const gram = parts.gramOf(system, parts.sumAt(penalty, centre), 'the penalty');
  const metric = metricOf(gram);
  const shared = withControl(blocks);
  const sharedGram = parts.gramOf(system, submatrix(x.matrix, shared), 'the inner product');

  // State and control are the first of the unknowns, and the adjoint is the rest.
  const first = shared.length + state.pressure.length;
  const all = new Int32Array(full.size).map((_, i) => i);
  const constraint = parts.partsOf(
    full.operator.terms,
    all.subarray(first),
    all.subarray(0, first),
  );
  const unknowns = [state.velocity, state.pressure].slice(0, scales.length);
  const equations = [adjoint.velocity, adjoint.pressure]
    .slice(0, scales.length)
    .map((block) => block.map((i) => i - first));
  const split = (v: Float64Array, places: Int32Array[]): Float64Array[] =>
    places.map((block) => gather(v, block));
  const join = (pieces: Float64Array[], places: Int32Array[], size: number): Float64Array =>
    pieces.reduce((v, piece, i) => scatter(v, places[i], piece), new Float64Array(size));

  const atCentre = parts.sumAt(constraint, centre);
  const source = submatrix(atCentre, all.subarray(0, atCentre.rows), control);
  const sourceTransposed = transpose(source);
  /** A control with the state that it causes at the centre. The proof holds for any linear map. */
  const respond = (c: Float64Array): Float64Array => {
    const load = multiply(source, c).map((entry) => -entry);
    return scatter(join(proof.solve(split(load, equations)), unknowns, first), control, c);
  };
  const respondTransposed = (r: Float64Array): Float64Array => {
    const z = join(proof.solve(split(r, unknowns), true), equations, source.rows);
    return addScaled(gather(r, control), -1, multiply(sourceTransposed, z));
  };
  const slack = proof.slack + gram.slack + x.slack;
  const sizeOf = (block: Int32Array, form: Form): number => {
    const onControl: Form = (c) =>
      respondTransposed(scatter(new Float64Array(first), block, form(gather(respond(c), block))));
    return Math.sqrt(largestEigenvalue(metric, onControl, MARGIN) * (1 + slack));
  };
  const [response] = journal.recall('response', [], () => [
    Float64Array.of(
      sizeOf(shared, (v) => multiply(sharedGram.matrix, v)),
      ...(proof.pressure
        ? [sizeOf(state.pressure, proof.pressure.form) / Math.sqrt(scales[1])]
        : []),
    ),
  ]);
  if (!response.every(Number.isFinite))
    throw new Unproved('the response to a control overflows double precision', true);

  const largest = constraint.map(
    ({ whole }) => (whole.norm * Math.hypot(...response)) / Math.sqrt(Math.min(...scales)),
  );
  const floor = DEFECT_SHARE * response[0] * Math.sqrt(scales[0]);
  /** The dual norm of what the centre's response leaves of the state's equation, negated. */
  const defect: Concave = {
    name: 'control',
    coefficients: constraint.map(({ coefficient }) => coefficient),
    floor,
    ranges: () => [Float64Array.from(largest, (own) => -own), Float64Array.from(largest)],
    anchor: (theta) => {
      const matrix = parts.sumOf(constraint, theta);
      const transposed = transpose(matrix);
      const test = (r: Float64Array): Float64Array =>
        join(
          split(r, equations).map((piece, i) => proof.metrics[i].solve(piece)),
          equations,
          r.length,
        );
      const negated: Form = (c) =>
        respondTransposed(multiply(transposed, test(multiply(matrix, respond(c))))).map((y) => -y);
      const { lower, vector } = leastEigenpair(metric, negated, MARGIN, (MARGIN * floor) ** 2);
      const y = respond(vector);
      const residual = multiply(matrix, y);
      const z = test(residual);
      const length = Math.sqrt(Math.abs(dot(z, residual))) || 1;
      const rounding = slack * largest.reduce((sum, own, q) => sum + Math.abs(theta[q]) * own, 0);
      return {
        constant: -Math.sqrt(Math.abs(lower)) - rounding,
        slopes: Float64Array.from(constraint, (part) => -dot(z, multiply(part.matrix, y)) / length),
      };
    },
  };
  const curvature = parts
    .partsOf(system.operator, state.velocity, state.velocity)
    .map((part) => ({ ...part, coefficient: negate(part.coefficient) }));
  const boundSum = (
    name: string,
    own: parts.Part[],
    beside: typeof gram,
    least: number,
  ): FormData =>
    boundConcave(
      leastEigenvalueOf(parts.sparseForm(system, name, own, beside)),
      least,
      sampling,
      journal,
    );
  const data = {
    response,
    penalty: boundSum('penalty', penalty, gram, 0),
    defect: boundConcave(defect, -Infinity, sampling, journal),
    ...(curvature.length > 0 && {
      curvature: boundSum('cost', curvature, proof.viscous, -Infinity),
    }),
  };
  const [, ...others] = proof.norms(state);
  return { data, norms: [gramNorm(shared, sharedGram, 1), ...others, ...proof.norms(adjoint)] };
}
