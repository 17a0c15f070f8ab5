import { boxCentre, evaluate, format, type Expression } from '@ritz/expression';
import {
  CoercivityBound,
  TensorRatio,
  type CoercivityData,
  type SubdomainTensor,
} from '@ritz/online';
import type { FullModel } from '../full/full-model.ts';
import { coefficientsAt } from '../full/operator.ts';
import type { Spectrum } from '../full/spectrum.ts';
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
  const data = minTheta(
    spectrum.measure([diffusion, ...others], () => false),
    // These only choose the anchor, and intervals are sharper on the coefficients as written.
    [range, ...others.map(({ written }) => coefficientExtremes(written, system))],
    spectrum,
    system,
  );
  if (data === undefined) return undefined;
  const bound = new CoercivityBound(data);
  const holdsAt = (point: Point): boolean => {
    const theta = coefficientsAt([diffusion, ...others], point);
    theta[0] = ratio.at(point);
    const alpha = bound.at(theta, new Float64Array(theta.length));
    return spectrum.exceeds(operator.terms, full.theta(point), alpha);
  };
  // A check that the subdomains describe this operator.
  if (![centre, range[0].point, range[1].point].every(holdsAt)) return undefined;
  const minorant = {
    tensors,
    coefficients: others.map(({ coefficient }) => format(coefficient)),
    slack: Float64Array.from(operator.terms, ({ roundOff }) => SLACK_UNITS * unit * roundOff.norm),
  };
  return { ...data, method: 'subdomain-tensors', minorant };
}

/** Only the choice of method relies on it: each query finds its own ratio. */
function extreme(samples: readonly Point[], values: number[], sign: number): Extremes[number] {
  const best = values.reduce((k, value, m) => (sign * value < sign * values[k] ? m : k), 0);
  return { point: [...samples[best]], value: sign * values[best], lower: sign * values[best] };
}

/** W is a little less than the inverse of the tensor's Cholesky factor at the centre, if it has one. */
function whitened(
  tensor: readonly (readonly Expression[])[],
  centre: Point,
): SubdomainTensor | undefined {
  const t = tensor.map((row) => row.map((entry) => evaluate(entry, centre)));
  const form = (a: number[], b: number[], size = (x: number): number => x): number =>
    a.reduce((sum, ai, i) => b.reduce((s, bj, j) => s + size(ai * t[i][j] * bj), sum), 0);
  const rows: number[][] = [];
  for (const i of t.keys()) {
    let row = t.map((_, j) => Number(i === j));
    for (const earlier of rows) {
      const along = form(earlier, row);
      row = row.map((entry, j) => entry - along * earlier[j]);
    }
    const length = Math.sqrt(form(row, row));
    if (!(length > 0)) return undefined;
    rows.push(row.map((entry) => entry / length));
  }
  // Gershgorin's bound of W T Wᵀ, with its rounding and the entries' own.
  const largest = Math.max(
    ...rows.map((a) =>
      rows.reduce((sum, b) => sum + Math.abs(form(a, b)) + 1e-12 * form(a, b, Math.abs), 0),
    ),
  );
  return {
    entries: tensor.flat().map(format),
    whitening: Float64Array.from(rows.flat(), (entry) => entry / Math.sqrt(largest)),
  };
}
