// The constants that bound the inverse of [[A, Bᵀ], [B, −C]]. docs/contributing/saddle-points.md has the proof.
import { boxCentre, describePoint, evaluate, negate, ONE } from '@ritz/expression';
import {
  diagonal,
  gather,
  linearCombination,
  multiply,
  scatter,
  submatrix,
  type SparseMatrix,
} from '@ritz/linalg';
import { FlowInverse, TensorRatio, type FlowData, type FormData } from '@ritz/online';
import { isDefinite } from '../full/definiteness.ts';
import { Factorizer } from '../full/factorizer.ts';
import type { FullModel } from '../full/full-model.ts';
import type { InnerProduct } from '../full/inner-product.ts';
import type { GreedyOptions } from '../greedy.ts';
import type { FlowUnknowns, PreparedSystem } from '../prepare/prepared-system.ts';
import { blockNorm, gramNorm, type BlockNorm } from '../reduction/dual-norm.ts';
import type { Point } from '../sampling.ts';
import { whitened } from '../stability/subdomain-tensors.ts';
import { largestEigenvalue, metricOf, type Form, type Metric } from './eigen-range.ts';
import { boundConcave, leastEigenvalueOf, type AffineForm } from './form-bound.ts';
import * as parts from './parts.ts';
import type { Part } from './parts.ts';
import { SchurComplement } from './schur.ts';
import { Unproved } from './unproved.ts';

/** C_c is made definite with this share of X. */
const SHIFT = 1e-7;
/** Covers the tensors that stand for near multiples of themselves. */
const TENSOR_MARGIN = 1e-6;
const SCALE_MARGIN = 0.05;
/** An anchor's constant under this, where the centre's is 1, would give bounds too wide to use. */
export const LEAST_CONSTANT = 1e-3;

/** The equations and the unknowns of a flow, which pair off. */
export interface FlowPlace {
  readonly rows: FlowUnknowns;
  readonly columns: FlowUnknowns;
  /** Whether the pressure is free by a constant. */
  readonly enclosed: boolean;
}

/** The stability of a state's operator, and the machinery at the centre that a control's proof needs. */
export interface StateProof {
  readonly data: FlowData;
  /** For unknowns that pair off with the state's. */
  norms(unknowns: FlowUnknowns): BlockNorm[];
  /** As in `SaddleData`. */
  readonly shift: number;
  readonly stretch: number;
  /** A_c, then S_c as a form, and both as metrics. */
  readonly viscous: InnerProduct;
  readonly pressure?: { readonly form: Form };
  readonly metrics: readonly Metric[];
  /** With the centre's operator, by blocks. It may be off by the share `slack`. */
  solve(blocks: readonly Float64Array[], transposed?: boolean): Float64Array[];
  readonly slack: number;
}

/** The least and the largest ratio of the viscous block to the centre's, if tensors describe it. */
export function viscousTensors({
  viscous = [],
  parameters,
}: PreparedSystem): Extract<FlowData['viscous'], { margin: number }> | undefined {
  const centre = boxCentre(parameters);
  const tensors = viscous.flatMap((tensor) => whitened(tensor, centre) ?? []);
  if (tensors.length === 0 || tensors.length < viscous.length) return undefined;
  const ratio = new TensorRatio(tensors, parameters);
  const least = ratio.at(centre);
  if (!(least > 0.5)) return undefined;
  return { tensors, margin: Math.max(1, 1 / least, ratio.largest) * (1 + TENSOR_MARGIN) };
}

/** Throws `Unproved` if there is none. */
export function proveFlow(full: FullModel, place: FlowPlace, sampling: GreedyOptions): StateProof {
  const { system, innerProduct: x } = full;
  const { rows, columns, enclosed } = place;
  const centre = boxCentre(system.parameters);
  const a = parts.partsOf(system.operator, rows.velocity, columns.velocity);
  const b = parts.partsOf(system.operator, rows.pressure, columns.velocity);
  const c = parts.partsOf(system.operator, rows.pressure, columns.pressure, -1);
  if (a.length === 0 || b.length === 0)
    throw new Unproved('the operator has no velocity block, or none that couples it', true);
  const bound = (form: AffineForm, least = LEAST_CONSTANT): FormData =>
    boundConcave(leastEigenvalueOf(form), least, sampling, full.journal);

  const viscous = parts.gramOf(system, parts.sumAt(a, centre), 'the velocity block');
  const ofPressure = submatrix(x.matrix, rows.pressure);
  const kernel = enclosed ? [new Float64Array(ofPressure.rows).fill(1)] : [];
  const mass = parts.gramOf(system, ofPressure, 'the pressure’s inner product', kernel);
  const { shift, shifted } = madeDefinite(c, ofPressure, centre);
  const stabilisation =
    c.length > 0
      ? parts.gramOf(system, parts.sumAt(shifted, centre), 'the pressure block')
      : undefined;
  const coupling = parts.sumAt(b, centre);
  const schur = new SchurComplement(system, { viscous, coupling, stabilisation, mass, enclosed });

  const ofVelocity = velocityScale(full, rows.velocity, viscous);
  const form = schur.form(coupling, 1);
  const own = scaleOf(full, 'pressure', () => [
    largestEigenvalue(schur, (q) => multiply(ofPressure, q), SCALE_MARGIN),
    largestEigenvalue(metricOf(mass), form, 2),
  ]);
  const scales = Float64Array.of(ofVelocity[0], own[0]);

  const roundingOf = (magnitude: SparseMatrix): number =>
    (parts.unitOf(system, coupling) * x.roundOffScale(magnitude).norm) /
    Math.sqrt(scales[0] * scales[1]);
  const negated = a.map((part) => ({ ...part, coefficient: negate(part.coefficient) }));
  const data: FlowData = {
    scales,
    viscous: describedViscous(system, a, viscous, sampling.samples) ?? {
      own: bound(parts.sparseForm(system, 'velocity', a, viscous)),
      negated: bound(parts.sparseForm(system, 'negated velocity', negated, viscous), -Infinity),
    },
    coupling: bound({
      name: 'divergence',
      metric: schur,
      terms: [
        ...b.map(({ coefficient, whole }) => ({
          coefficient,
          rounding: roundingOf(whole.magnitude),
        })),
        ...(stabilisation ? [{ coefficient: ONE, rounding: stabilisation.slack }] : []),
      ],
      sum: (theta) => schur.form(parts.sumOf(b, theta), theta[b.length]),
    }),
    ...(stabilisation && {
      stabilisation: bound(parts.sparseForm(system, 'pressure', shifted, stabilisation)),
    }),
  };
  return {
    data,
    shift: shift * (1 + x.slack),
    stretch: Math.max(ofVelocity[1], own[1]),
    norms: ({ velocity, pressure }) => [
      gramNorm(velocity, viscous, scales[0]),
      blockNorm(pressure, schur.rows, (residuals) => schur.images(residuals, Math.sqrt(scales[1]))),
    ],
    ...{ viscous, pressure: { form }, metrics: [metricOf(viscous), schur], slack: schur.slack },
    solve: (blocks) => schur.solveFlow(blocks),
  };
}

/**
 * A block's scale λ, and how far its norm then exceeds X's. `ratios` bounds X's block in the block's own
 * matrix, and that matrix in X.
 */
function scaleOf(
  { journal, innerProduct }: FullModel,
  name: string,
  ratios: () => number[],
): [scale: number, stretch: number] {
  const [[ofX, inX]] = journal.recall(`${name} scale`, [], () => [Float64Array.from(ratios())]);
  const scale = 1 / (ofX * (1 + innerProduct.slack));
  const stretch = Math.max(1, Math.sqrt(inX / scale));
  if (scale > 0 && scale + stretch < Infinity) return [scale, stretch];
  throw new Unproved(`the ${name} is too unlike the inner product for double precision`, true);
}

export function velocityScale(
  full: FullModel,
  unknowns: Int32Array,
  viscous: InnerProduct,
): [scale: number, stretch: number] {
  const x = full.innerProduct;
  const block = submatrix(x.matrix, unknowns);
  const whole: Form = (v) =>
    scatter(new Float64Array(v.length), unknowns, multiply(viscous.matrix, gather(v, unknowns)));
  return scaleOf(full, 'velocity', () => [
    largestEigenvalue(metricOf(viscous), (v) => multiply(block, v), SCALE_MARGIN),
    largestEigenvalue(metricOf(x), whole, 2),
  ]);
}

/** C's terms, and one more that is a little of X. */
function madeDefinite(
  c: readonly Part[],
  mass: SparseMatrix,
  centre: Point,
): { shift: number; shifted: Part[] } {
  if (c.length === 0) return { shift: 0, shifted: [] };
  const weights = diagonal(mass);
  const size = diagonal(parts.sumAt(c, centre)).reduce(
    (most, entry, i) => Math.max(most, Math.abs(entry) / weights[i]),
    0,
  );
  // A power of two rounds nothing.
  const shift = 2 ** Math.round(Math.log2(SHIFT * size));
  const matrix = parts.scaledMatrix(shift, mass);
  return {
    shift,
    shifted: [...c, { coefficient: ONE, matrix, magnitude: parts.magnitudeOf(matrix) }],
  };
}

/** The tensors, if factorizations bear them out where their ratios are furthest from 1. */
function describedViscous(
  system: PreparedSystem,
  a: readonly Part[],
  viscous: InnerProduct,
  samples: readonly Point[],
): FlowData['viscous'] | undefined {
  const { parameters, assemblyLoss = 0 } = system;
  const described = viscousTensors(system);
  if (described === undefined) return undefined;
  // A_c is summed from the terms, so it differs by their rounding from what the tensors describe.
  const rounding = a.reduce(
    (sum, { coefficient, magnitude }) =>
      sum +
      Math.abs(evaluate(coefficient, boxCentre(parameters))) *
        viscous.roundOffScale(magnitude).norm,
    0,
  );
  const share = (4 * system.unit + assemblyLoss) * rounding;
  if (!(share < 0.1)) return undefined;
  const margin = described.margin / (1 - share);
  const ratio = new TensorRatio(described.tensors, parameters);
  const ratios = samples.map((point) => [ratio.at(point), -ratio.largest]);
  const factorizer = new Factorizer([linearCombination(a.map(({ magnitude }) => [1, magnitude]))]);
  const holds = (sign: number, side: number): boolean => {
    const worst = ratios.reduce((k, own, m) => (own[side] < ratios[k][side] ? m : k), 0);
    return isDefinite(factorizer, [
      [sign, parts.sumAt(a, samples[worst])],
      [-ratios[worst][side] / (1.001 * margin) ** sign, viscous.matrix],
    ]);
  };
  return [1, -1].every(holds) ? { ...described, margin } : undefined;
}

/**
 * About how many times wider the bounds can be at a point than at the centre of the box, for errors
 * of one size. A viscosity that only scales the flow does not count.
 */
export function looseness(
  { parameters }: PreparedSystem,
  data: FlowData,
  points: readonly Point[],
): { factor: number; where: string } {
  const flow = new FlowInverse(data, parameters);
  const factors = points.map((point) =>
    flow.moveTo(point) ? Math.sqrt(flow.g / flow.alpha) / Math.min(flow.b, 1) : Infinity,
  );
  const factor = factors.reduce((most, own) => Math.max(most, own));
  return { factor, where: describePoint(parameters, points[factors.indexOf(factor)]) };
}
