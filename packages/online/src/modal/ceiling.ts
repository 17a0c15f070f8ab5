// Proves that no mode has been missed: vᵀMv ≤ ν̄ vᵀAv for every v that is A-orthogonal to some Ritz vectors.
import { addScaled, dot, norm, SmallCholesky, sumOfMagnitudes } from '@ritz/linalg';
import { ROUND_UP } from './bounds.ts';
import { scaled, type Pencil } from './pencil.ts';
import type { RitzPair } from './ritz-pairs.ts';

const MOST_TRIES = 4;
/** A try that failed is followed by one this many times what it would have needed. */
const RAISE = 1.15;

/** The reduced response to one of the anchor's loads, under ν̄ A − M. */
export interface Response {
  readonly vector: Float64Array;
  readonly residual: number;
}

export class Ceiling {
  /** Those of the first try, if that failed. Training improves them. */
  wanting: readonly Response[] = [];
  private readonly cholesky: SmallCholesky;
  private readonly matrix: Float64Array;
  /** For each load, bounds it and the later ones together, which is what responses of zero would leave. */
  private readonly tails: number[];
  /** For each pair, the length of the error in its `image`. */
  private imageErrors: readonly number[] = [];

  constructor(private readonly pencil: Pencil) {
    const { size } = pencil.system.modes.equation;
    const norms = pencil.loadNorms();
    this.cholesky = new SmallCholesky(size);
    this.matrix = new Float64Array(size * size);
    this.tails = Array.from({ length: norms.length + 1 }, (_, k) => norm(norms.subarray(k)));
  }

  /** No ν̄ under this can be proved, whatever the basis. */
  least(): number {
    const { massRatio, alpha, system } = this.pencil;
    return (massRatio / alpha) * system.modes.anchor.level;
  }

  /** Gives ν̄, which is the one `hoped` for if the basis is good enough. */
  prove(pairs: readonly RitzPair[], hoped: number): number {
    const { pencil } = this;
    const certain = (ROUND_UP * pencil.mass().norm) / pencil.alpha;
    this.wanting = [];
    this.imageErrors = pairs.map((pair) => this.imageError(pair));
    for (let tries = 0, level = hoped; tries < MOST_TRIES && level < certain; tries++) {
      let needed = level;
      if (this.isDefinite(pairs, level)) {
        const responses: Response[] = [];
        // The last loads are the smallest, and often need no response.
        for (let k = 0, missed = 0; ; k++) {
          needed = this.needed(Math.hypot(missed, this.tails[k]));
          if (needed <= level) return level;
          if (k === pencil.loads.length) break;
          responses.push(this.respond(pairs, level, k));
          missed = Math.hypot(missed, responses[k].residual);
        }
        if (tries === 0) this.wanting = responses;
      }
      level = RAISE * needed;
    }
    return certain;
  }

  /** The least ν̄ that is proved, if the loads' residuals have this length together. */
  private needed(missed: number): number {
    const ratio = missed / Math.sqrt(this.pencil.system.modes.anchor.level);
    return ROUND_UP * this.least() * (1 + ratio * ratio);
  }

  /** Whether ν̄ A − M is definite on the basis's vectors that are A-orthogonal to the pairs'. */
  private isDefinite(pairs: readonly RitzPair[], level: number): boolean {
    const { pencil, matrix } = this;
    const { size } = pencil;
    const [operator, mass] = [pencil.operator(), pencil.mass()];
    fillShifted(matrix, pencil, level, pairs);
    const errors = level * norm(operator.errors, size) + norm(mass.errors, size);
    let margin = 2 * Math.sqrt(size) * errors;
    pairs.forEach(({ value }, k) => (margin += Math.abs(value) * this.imageErrors[k] ** 2));
    // No entry's terms are larger than this, nor is the factorization's error in units of ε.
    const largest = pairs.reduce(
      (sum, { value, image }) => sum + Math.abs(value) * dot(image, image),
      2 * (level * operator.norm + mass.norm),
    );
    margin += size * (size + pairs.length + 8) * Number.EPSILON * largest;
    for (let i = 0; i < size; i++) matrix[i * size + i] -= ROUND_UP * margin;
    return this.cholesky.factor(matrix, size);
  }

  private imageError({ vector }: RitzPair): number {
    const operator = this.pencil.operator();
    const { size, errors } = operator;
    return Math.sqrt(size) * operator.floor(vector) + sumOfMagnitudes(vector) * norm(errors, size);
  }

  /** The residual is that on the pairs' complement, so it may gain any multiple of their A y. */
  private respond(pairs: readonly RitzPair[], level: number, load: number): Response {
    const { pencil } = this;
    const vector = pencil.loads[load].slice(0, pencil.size);
    const shares = pairs.map((pair) => dot(pair.vector, vector));
    pairs.forEach(({ image }, k) => addScaled(vector, -shares[k], image));
    this.cholesky.solve(vector);
    const length = norm(vector);
    const pushed = scaled(level, vector);
    // The response is only nearly in that complement, and what it has of a pair leaves the pair's residual.
    let stray = 0;
    let residuals = 0;
    let terms = level * length;
    pairs.forEach((pair, k) => {
      addScaled(pushed, shares[k], pair.vector);
      terms += Math.abs(shares[k]) * pair.length;
      stray = Math.max(
        stray,
        2 * (Math.abs(dot(pair.image, vector)) + this.imageErrors[k] * length),
      );
      residuals += pair.residual * Math.sqrt(pencil.alpha);
    });
    const residual =
      pencil.measure(vector, pushed, load) +
      pencil.slip(pairs.length + 1, terms) +
      stray * residuals;
    return { vector, residual };
  }
}

/** The lower triangle of Vᵀ (shift A − M) V, with the eigenvalue of each pair raised to `shift`. */
export function fillShifted(
  matrix: Float64Array,
  pencil: Pencil,
  shift: number,
  pairs: readonly RitzPair[],
): void {
  const { size } = pencil;
  const [operator, mass] = [pencil.operator().matrix, pencil.mass().matrix];
  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let at = row; at <= row + i; at++) matrix[at] = shift * operator[at] - mass[at];
    for (const { value, image } of pairs) {
      const weight = Math.abs(value) * image[i];
      for (let j = 0; j <= i; j++) matrix[row + j] += weight * image[j];
    }
  }
}
