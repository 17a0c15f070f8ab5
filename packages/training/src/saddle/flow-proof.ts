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
import { largestEigenvalue, metricOf } from './eigen-range.ts';
import { boundForm, type AffineForm } from './form-bound.ts';
import * as parts from './parts.ts';
import { Unproved, type Part } from './parts.ts';
import { SchurComplement } from './schur.ts';

/** C_c is made definite with this share of X. */
const SHIFT = 1e-7;
/** Covers the tensors that stand for near multiples of themselves. */
const TENSOR_MARGIN = 1e-6;
const SCALE_MARGIN = 0.05;
/** An anchor's constant under this, where the centre's is 1, would give bounds too wide to use. */
const LEAST_CONSTANT = 1e-3;

/** The equations and the unknowns of a flow, which pair off. */
export interface FlowPlace {
  readonly rows: FlowUnknowns;
  readonly columns: FlowUnknowns;
  /** Whether the pressure is free by a constant. */
  readonly enclosed: boolean;
}

export interface FlowProof {
  readonly data: FlowData;
  /** For a block whose unknowns pair off with the velocity's, and with the pressure's. */
  readonly velocityNorm: (unknowns: Int32Array) => BlockNorm;
  readonly pressureNorm: (unknowns: Int32Array) => BlockNorm;
  /** As in `SaddleData`. */
  readonly shift: number;
  readonly stretch: number;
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
export function proveFlow(full: FullModel, place: FlowPlace, sampling: GreedyOptions): FlowProof {
  const { system, innerProduct: x } = full;
  const { rows, columns, enclosed } = place;
  const centre = boxCentre(system.parameters);
  const a = parts.partsOf(system.operator, rows.velocity, columns.velocity);
  const b = parts.partsOf(system.operator, rows.pressure, columns.velocity);
  const c = parts.partsOf(system.operator, rows.pressure, columns.pressure, -1);
  if (a.length === 0 || b.length === 0)
    throw new Unproved('the operator has no velocity block, or none that couples it', true);
  const bound = (form: AffineForm, least = LEAST_CONSTANT): FormData => {
    const data = boundForm(form, least, sampling, full.journal);
    if (data) return data;
    throw new Unproved(`the ${form.name} block changes too much over the box for a proof`);
  };

  const viscous = parts.gramOf(system, parts.sumAt(a, centre), 'the velocity block');
  const [ofVelocity, ofPressure] = [rows.velocity, rows.pressure].map((block) =>
    submatrix(x.matrix, block),
  );
  const kernel = enclosed ? [new Float64Array(ofPressure.rows).fill(1)] : [];
  const mass = parts.gramOf(system, ofPressure, 'the pressure’s inner product', kernel);
  const { shift, shifted } = madeDefinite(c, ofPressure, centre);
  const stabilisation =
    c.length > 0
      ? parts.gramOf(system, parts.sumAt(shifted, centre), 'the pressure block')
      : undefined;
  const coupling = parts.sumAt(b, centre);
  const schur = new SchurComplement(system, { viscous, coupling, stabilisation, mass, enclosed });

  const [scales, stretches] = full.journal.recall('flow scales', [], () => {
    const onVelocity = (v: Float64Array): Float64Array =>
      scatter(
        new Float64Array(v.length),
        rows.velocity,
        multiply(viscous.matrix, gather(v, rows.velocity)),
      );
    const own = Float64Array.of(
      1 / largestEigenvalue(metricOf(viscous), (v) => multiply(ofVelocity, v), SCALE_MARGIN),
      1 / largestEigenvalue(schur, (q) => multiply(ofPressure, q), SCALE_MARGIN),
    ).map((scale) => scale / (1 + x.slack));
    const largest = Float64Array.of(
      largestEigenvalue(metricOf(x), onVelocity, 2),
      largestEigenvalue(metricOf(mass), schur.form(coupling, 1), 2),
    );
    return [own, largest.map((value, i) => Math.sqrt(value / own[i]))];
  });
  if (![...scales, ...stretches].every((value) => value > 0 && value < Infinity))
    throw new Unproved('the blocks are too unlike the inner product for double precision', true);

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
    stretch: Math.max(1, ...stretches),
    velocityNorm: (unknowns) => gramNorm(unknowns, viscous, scales[0]),
    pressureNorm: (unknowns) =>
      blockNorm(unknowns, schur.rows, (own) => schur.images(own, Math.sqrt(scales[1]))),
  };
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
