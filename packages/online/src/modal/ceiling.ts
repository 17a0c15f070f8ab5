// Proves that no mode has been missed: vᵀMv ≤ ν̄ vᵀAv for every v that is A-orthogonal to some Ritz vectors.
import { addScaled, dot, norm, SmallCholesky, sumOfMagnitudes } from '@ritz/linalg';
import { ROUND_UP } from './bounds.ts';
import type { Pencil } from './pencil.ts';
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

  constructor(private readonly pencil: Pencil) {
    const { size } = pencil.system.modes.equation;
    this.cholesky = new SmallCholesky(size);
    this.matrix = new Float64Array(size * size);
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
    for (let tries = 0, level = hoped; tries < MOST_TRIES && level < certain; tries++) {
      let needed = level;
      if (this.isDefinite(pairs, level)) {
        const responses = pencil.loads.map((_, k) => this.respond(pairs, level, k));
        const missed = norm(responses.map(({ residual }) => residual));
        const ratio = missed / Math.sqrt(pencil.system.modes.anchor.level);
        needed = ROUND_UP * this.least() * (1 + ratio * ratio);
        if (needed <= level) return level;
        if (tries === 0) this.wanting = responses;
      }
      level = RAISE * needed;
    }
    return certain;
  }

  /** Whether ν̄ A − M is definite on the basis's vectors that are A-orthogonal to the pairs'. */
  private isDefinite(pairs: readonly RitzPair[], level: number): boolean {
    const { pencil, matrix } = this;
    const { size } = pencil;
    const [operator, mass] = [pencil.operator(), pencil.mass()];
    fillShifted(matrix, pencil, level, pairs);
    const errors = level * norm(operator.errors, size) + norm(mass.errors, size);
    let margin = 2 * Math.sqrt(size) * errors;
    for (const pair of pairs) margin += Math.abs(pair.value) * this.imageError(pair) ** 2;
    // No entry's terms are larger than this, nor is the factorization's error in units of ε.
    const largest = pairs.reduce(
      (sum, { value, image }) => sum + Math.abs(value) * dot(image, image),
      2 * (level * operator.norm + mass.norm),
    );
    margin += size * (size + pairs.length + 8) * Number.EPSILON * largest;
    for (let i = 0; i < size; i++) matrix[i * size + i] -= ROUND_UP * margin;
    return this.cholesky.factor(matrix, size);
  }

  /** The length of the error in a pair's `image`. */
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
    const pushed = vector.map((entry) => level * entry);
    const lengths = [norm(pushed)];
    // The response is only nearly in that complement, and what it has of a pair leaves the pair's residual.
    let [stray, residuals] = [0, 0];
    pairs.forEach((pair, k) => {
      addScaled(pushed, shares[k], pair.vector);
      lengths.push(Math.abs(shares[k]) * norm(pair.vector));
      const along =
        Math.abs(dot(pair.image, vector)) + pencil.operator().doubt(pair.vector, vector);
      stray = Math.max(stray, 2 * along);
      residuals += pair.residual * Math.sqrt(pencil.alpha);
    });
    const residual =
      pencil.measure(vector, pushed, load) + pencil.slip(lengths) + stray * residuals;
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
