import { addScaled, divideBy, dot, multiply, norm, SymmetricEigen } from '@ritz/linalg';
import { combine } from '@ritz/online';
import type { Point } from '../sampling.ts';
import type { FullEquations, Step } from './full-equations.ts';
import type { Lifting } from './lifting.ts';

/** What is new in a solution is dropped if it is under this share of the tolerance, or is round-off. */
const NOISE = { ofTolerance: 2e-5, least: 1e-11 };
/** A state counts as no smaller than this share of the largest. */
const LEAST_SCALE = 0.03;

/** A full solution: a steady state, or the end of a step. */
export interface Solved {
  readonly point: Point;
  readonly values: Float64Array;
  readonly step?: Step;
  /** Whether the step is from the initial state. */
  readonly isFirst?: boolean;
}

type Snapshot = Solved & { readonly norm: number; readonly shares: readonly number[] };

export interface Modes {
  /** Entry n is the largest share of a snapshot that the first n modes leave. */
  readonly errors: readonly number[];
  functions(count: number): Float64Array[];
  /** The largest share that the first modes leave of the snapshots that were added after them. */
  novelty(count: number): number;
}

/** Full solutions, less their given values, in an orthonormal basis of all of them. */
export class Snapshots {
  readonly all: Snapshot[] = [];
  private readonly vectors: Float64Array[] = [];

  constructor(
    private readonly full: FullEquations,
    private readonly lifting: Lifting,
  ) {}

  get leastScale(): number {
    return LEAST_SCALE * Math.max(...this.all.map((own) => own.norm)) || 1;
  }

  /** A state's coordinates in the lifting, and what they leave of it. */
  split(values: Float64Array): { lifted: number[]; rest: Float64Array } {
    const { held } = this.full;
    const { places, initial } = this.lifting;
    const lifted = [...places.map((place) => values[held[place]]), ...initial.map(() => 0)];
    const rest = addScaled(
      values.slice(),
      -1,
      combine(this.lifting.functions, lifted, values.length),
    );
    for (const i of held) rest[i] = 0;
    return { lifted, rest };
  }

  add(solved: Solved): void {
    const { full, vectors } = this;
    const { rest } = this.split(solved.values);
    const shares = vectors.map(() => 0);
    for (let pass = 0; pass < 2; pass++) {
      const image = multiply(full.innerProduct, rest);
      vectors.forEach((vector, j) => {
        const share = dot(vector, image);
        shares[j] += share;
        addScaled(rest, -share, vector);
      });
    }
    const [length, size] = [full.norm(rest), full.norm(solved.values)];
    if (length > Math.max(NOISE.ofTolerance * full.system.training.tolerance, NOISE.least) * size) {
      vectors.push(divideBy(rest, length));
      shares.push(length);
    }
    this.all.push({ ...solved, norm: size, shares });
  }

  /** The leading proper orthogonal modes. */
  modes(tolerance: number, most: number): Modes {
    const { vectors, leastScale } = this;
    const n = vectors.length;
    const relative = ({ shares, norm }: Snapshot): Float64Array =>
      Float64Array.from(vectors, (_, j) => (shares[j] ?? 0) / Math.max(norm, leastScale));
    const rests = this.all.map(relative);
    const largest = (): number => Math.max(...rests.map((rest) => norm(rest)));
    const errors = [largest()];
    const modes: Float64Array[] = [];
    const isDone = (): boolean => errors.at(-1)! <= tolerance || modes.length >= Math.min(most, n);
    while (!isDone()) {
      const gram = new Float64Array(n * n);
      for (const rest of rests)
        rest.forEach((own, i) => addScaled(gram.subarray(i * n, i * n + i + 1), own, rest));
      const eigen = new SymmetricEigen().decompose(gram, n);
      // Squaring loses the small modes, so those come from what the large ones leave.
      for (let k = 0; !isDone() && eigen.values[k] >= 1e-6 * eigen.values[0]; k++) {
        const mode = eigen.vector(k);
        for (const other of modes) addScaled(mode, -dot(mode, other), other);
        modes.push(divideBy(mode, norm(mode)));
        for (const rest of rests) addScaled(rest, -dot(rest, mode), mode);
        errors.push(largest());
      }
    }
    const { length } = this.full.one;
    const known = this.all.length;
    return {
      errors,
      functions: (count) => modes.slice(0, count).map((mode) => combine(vectors, mode, length)),
      novelty: (count) => {
        const later = this.all.slice(known).map(relative);
        for (const rest of later)
          for (const mode of modes.slice(0, count))
            addScaled(rest.subarray(0, n), -dot(mode, rest), mode);
        return Math.max(...later.map((rest) => norm(rest)));
      },
    };
  }
}
