import { boxCentre, evaluate, format, type Expression } from '@ritz/expression';
import { diagonal } from '@ritz/linalg';
import {
  CoercivityBound,
  TensorRatio,
  type CoercivityData,
  type SubdomainTensor,
} from '@ritz/online';
import type { FullModel } from '../full/full-model.ts';
import { assemble, coefficientsAt } from '../full/operator.ts';
import type { Spectrum } from '../full/spectrum.ts';
import { form, whitening } from '../prepare/pieces.ts';
import type { PreparedMatrix, PreparedSystem } from '../prepare/prepared-system.ts';
import type { Point } from '../sampling.ts';
import { coefficientExtremes, minTheta, type Extremes } from './min-theta.ts';

/** The operator and its subdomains are assembled apart, so they differ by a few rounding units. */
const SLACK_UNITS = 4;

/**
 * Min-theta with all diffusion as one term: the diffusion at the box's centre, times the least
 * generalised eigenvalue of any subdomain's tensor against its own there. Undefined where the
 * problem has no subdomains, or its other terms do not meet min-theta's conditions.
 */
export function subdomainTensors(
  full: FullModel,
  spectrum: Spectrum,
  samples: readonly Point[],
): CoercivityData | undefined {
  const { system, operator } = full;
  const { subdomains, parameters, unit } = system;
  if (subdomains === undefined || subdomains.tensors.length === 0) return undefined;
  const centre = boxCentre(parameters);
  const tensors = subdomains.tensors.flatMap((tensor) => whitened(tensor, centre) ?? []);
  if (tensors.length < subdomains.tensors.length) return undefined;

  const ratio = new TensorRatio(tensors, parameters);
  const ratios = samples.map((point) => ratio.at(point));
  const range: Extremes = [extreme(samples, ratios, 1), extreme(samples, ratios, -1)];
  if (!(range[0].value > 0)) return undefined;
  const { diffusion, others } = subdomains;
  // Every tensor is definite at the centre, so the diffusion there is semidefinite.
  const terms = [{ ...diffusion, sign: 1 }, ...others];
  if (!isOperatorAt(centre, terms, system)) return undefined;
  const data = minTheta(
    spectrum.measure(terms, () => false, coefficientsAt(terms, centre)),
    // These only choose the anchor, and intervals are sharper on the coefficients as written.
    [range, ...others.map(({ written }) => coefficientExtremes(written, system))],
    spectrum,
    system,
  );
  if (data === undefined) return undefined;
  const bound = new CoercivityBound(data);
  const holdsAt = (point: Point): boolean => {
    const theta = coefficientsAt(terms, point);
    theta[0] = ratio.at(point);
    const alpha = bound.at(theta, new Float64Array(theta.length));
    const least = diagonal(system.innerProduct);
    return diagonalAt(point, operator.terms).every((entry, i) => entry >= alpha * least[i]);
  };
  // A check that the subdomains describe this operator.
  if (!range.every(({ point }) => holdsAt(point))) return undefined;
  const minorant = {
    tensors,
    coefficients: others.map(({ coefficient }) => format(coefficient)),
    slack: Float64Array.from(operator.terms, ({ roundOff }) => SLACK_UNITS * unit * roundOff.norm),
  };
  return { ...data, method: 'subdomain-tensors', minorant };
}

/** Whether the terms' diagonal is the operator's. */
function isOperatorAt(
  point: Point,
  terms: readonly PreparedMatrix[],
  { operator }: PreparedSystem,
): boolean {
  const own = diagonalAt(point, terms);
  return diagonalAt(point, operator).every((entry, i) => Math.abs(own[i] / entry - 1) < 1e-6);
}

function diagonalAt(point: Point, terms: readonly PreparedMatrix[]): Float64Array {
  const vectors = terms.map(({ coefficient, matrix }) => ({
    coefficient,
    vector: diagonal(matrix),
  }));
  return assemble(vectors, point, terms[0].matrix.rows);
}

/** Only the choice of method relies on it: each query finds its own ratio. */
function extreme(samples: readonly Point[], values: number[], sign: number): Extremes[number] {
  const best = values.reduce((k, value, m) => (sign * value < sign * values[k] ? m : k), 0);
  return { point: [...samples[best]], value: sign * values[best], lower: sign * values[best] };
}

/** W is a little less than the inverse of the tensor's Cholesky factor at the centre, if it has one. */
export function whitened(
  tensor: readonly (readonly Expression[])[],
  centre: Point,
): SubdomainTensor | undefined {
  const t = tensor.map((row) => row.map((entry) => evaluate(entry, centre)));
  const rows = whitening(t);
  if (rows === undefined) return undefined;
  // Gershgorin's bound of W T Wᵀ, with its rounding and the entries' own.
  const largest = Math.max(
    ...rows.map((a) =>
      rows.reduce((sum, b) => sum + Math.abs(form(t, a, b)) + 1e-12 * form(t, a, b, Math.abs), 0),
    ),
  );
  return {
    entries: tensor.flat().map(format),
    whitening: Float64Array.from(rows.flat(), (entry) => entry / Math.sqrt(largest)),
  };
}
