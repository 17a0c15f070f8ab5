import { Program, type Looseness, type Parameter } from '@ritz/expression';
import type { SubdomainTensor } from '../reduced-model.ts';
import { parseAllStored } from '../coefficients.ts';

const MOST_SWEEPS = 6;
/** Covers the products with W and every rotation, as a share of their terms' magnitude. */
export const TENSOR_ROUNDING = 256 * Number.EPSILON;

/** A number λ for which every subdomain's tensor is at least λ times its own at the box's centre. */
export class TensorRatio {
  /** After `at`, a number for which every tensor is at most that many times (WᵀW)⁻¹. */
  largest = 0;
  private readonly entries: Program;
  private readonly matrix = new Float64Array(9);

  constructor(
    private readonly tensors: readonly SubdomainTensor[],
    parameters: readonly Parameter[],
    looseness?: Looseness,
  ) {
    this.entries = new Program(
      parseAllStored(
        tensors.flatMap(({ entries }) => entries),
        parameters,
      ),
      parameters.length,
      looseness,
    );
  }

  /** It also holds at all points that are within `doubts` of this one. */
  at(point: ArrayLike<number>, doubts?: ArrayLike<number>): number {
    const { entries, matrix } = this;
    const { values, errors } = entries;
    entries.run(point, doubts);
    let least = Infinity;
    let first = 0;
    this.largest = 0;
    for (const { whitening } of this.tensors) {
      const n = whitening.length === 4 ? 2 : 3;
      // The sum of all entries' errors in W T Wᵀ, which no eigenvalue's can exceed.
      let doubt = 0;
      for (let i = 0; i < n; i++) {
        for (let j = 0; j <= i; j++) {
          let sum = 0;
          for (let k = 0, at = first; k < n; k++) {
            for (let l = 0; l < n; l++, at++) {
              const weight = whitening[i * n + k] * whitening[j * n + l];
              sum += weight * values[at];
              doubt += 2 * Math.abs(weight) * (errors[at] + TENSOR_ROUNDING * Math.abs(values[at]));
            }
          }
          matrix[i * n + j] = matrix[j * n + i] = sum;
        }
      }
      least = Math.min(least, leastEigenvalue(matrix, n) - doubt);
      this.largest = Math.max(this.largest, largestRowSum(matrix, n) + doubt);
      first += n * n;
    }
    return least;
  }
}

/** From below: Gershgorin's bound, after Jacobi rotations have made it sharp. */
export function leastEigenvalue(a: Float64Array, n: number): number {
  for (let sweep = 0, rotated = true; rotated && sweep < MOST_SWEEPS; sweep++) {
    rotated = false;
    for (let p = 1; p < n; p++) {
      for (let q = 0; q < p; q++) {
        if (Math.abs(a[p * n + q]) <= 1e-6 * Math.min(a[p * n + p], a[q * n + q])) continue;
        rotate(a, n, p, q);
        rotated = true;
      }
    }
  }
  let least = Infinity;
  for (let i = 0; i < n; i++) {
    let edge = a[i * n + i];
    for (let j = 0; j < n; j++) if (j !== i) edge -= Math.abs(a[i * n + j]);
    least = Math.min(least, edge);
  }
  return least;
}

/** No eigenvalue exceeds it. */
function largestRowSum(a: Float64Array, n: number): number {
  let largest = 0;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) sum += Math.abs(a[i * n + j]);
    largest = Math.max(largest, sum);
  }
  return largest;
}

/** Makes entry (p, q) zero. */
function rotate(a: Float64Array, n: number, p: number, q: number): void {
  const beside = a[p * n + q];
  if (beside === 0) return;
  const cotangent = (a[q * n + q] - a[p * n + p]) / (2 * beside);
  const tangent =
    (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
  a[p * n + p] -= tangent * beside;
  a[q * n + q] += tangent * beside;
  a[p * n + q] = a[q * n + p] = 0;
  if (n === 2) return;
  const r = 3 - p - q;
  const cosine = 1 / Math.sqrt(1 + tangent * tangent);
  const [withP, withQ] = [a[r * n + p], a[r * n + q]];
  a[r * n + p] = a[p * n + r] = cosine * (withP - tangent * withQ);
  a[r * n + q] = a[q * n + r] = cosine * (withQ + tangent * withP);
}
