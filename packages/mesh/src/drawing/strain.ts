// What a piece's map does over the samples of the box, and what that costs.
import type { PieceMap } from './piece-map.ts';

export interface Strain {
  /** The most that a length grows. */
  readonly stretch: number;
  /** The largest ratio of the two principal stretches; infinite at a fold. */
  readonly distortion: number;
  /** Equal for maps that differ by their shift only. */
  readonly signature: number;
  /** How many terms the map gives the Laplacian. */
  readonly terms: number;
}

export function strainOf({ columns }: PieceMap): Strain {
  return strainOfColumns(columns[0].at, columns[1].at);
}

export function strainOfTriangle(a: Float64Array, b: Float64Array, c: Float64Array): Strain {
  const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const area = ux * vy - uy * vx;
  return strainOfColumns(
    a.map((start, k) => ((b[k] - start) * vy - (c[k] - start) * uy) / area),
    a.map((start, k) => ((c[k] - start) * ux - (b[k] - start) * vx) / area),
  );
}

function strainOfColumns(first: Float64Array, second: Float64Array): Strain {
  let [stretch, distortion, mixture, skew] = [0, 1, 0, 0];
  for (let k = 0; k < first.length; k += 2) {
    const [a, b, c, d] = [first[k], second[k], first[k + 1], second[k + 1]];
    const turn = Math.sqrt((a + d) ** 2 + (c - b) ** 2);
    const shear = Math.sqrt((a - d) ** 2 + (c + b) ** 2);
    stretch = Math.max(stretch, (turn + shear) / 2);
    distortion = Math.max(distortion, turn > shear ? (turn + shear) / (turn - shear) : Infinity);
    mixture += (a + Math.E * b + Math.PI * c + Math.SQRT2 * d) / (k + Math.LN2);
    skew = Math.max(skew, Math.abs(b), Math.abs(c));
  }
  return { stretch, distortion, signature: Math.round(mixture * 1e8), terms: skew < 1e-9 ? 2 : 3 };
}

/**
 * Lower is better, and infinite is a fold. Distortion loosens the error bounds, which more basis
 * functions must make up for, and every term costs time both in training and in each answer.
 */
export function costOf(strains: readonly Strain[]): number {
  const distinct = [...new Map(strains.map((strain) => [strain.signature, strain])).values()];
  const terms = distinct.reduce((sum, strain) => sum + strain.terms, 0);
  return terms * strains.reduce((worst, { distortion }) => Math.max(worst, distortion), 1);
}
