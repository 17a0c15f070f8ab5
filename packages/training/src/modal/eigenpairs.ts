import {
  addScaled,
  divideBy,
  norm,
  Panel,
  seededRandom,
  SolveError,
  SymmetricEigen,
} from '@ritz/linalg';

export interface Eigenpairs {
  /** Descending. */
  readonly values: number[];
  readonly vectors: Float64Array[];
}

const MOST_STEPS = 400;
/** Pairs beyond those wanted, which speed up the last of those. */
const FEWEST_SPARE = 4;
/** It starts again from its best vectors when it has this many times as many, and no fewer than `FEWEST_KEPT`. */
const GROWTH = 3;
const FEWEST_KEPT = 64;
/** Round-off leaves a residual of at least this share of the largest eigenvalue. */
const NOISE = 1e-12;

/**
 * The largest eigenpairs of a semidefinite operator, by a block Krylov method, which finds equal values
 * too. `apply` overwrites a vector with its image. Each residual is at most `tolerance` times its value.
 */
export function largestEigenpairs(
  order: number,
  apply: (x: Float64Array) => void,
  wanted: number,
  tolerance: number,
): Eigenpairs {
  const width = Math.min(wanted + Math.max(FEWEST_SPARE, wanted >> 2), order);
  const space = new KrylovSpace(order, Math.max(GROWTH * width, FEWEST_KEPT), apply);
  // Bounds of eigenvalues start from the seed `order`, and must not depend on what is found here.
  const random = seededRandom(-order);
  while (space.size < width) space.add(new Float64Array(order).map(() => random() - 0.5));
  for (let step = 0; step < MOST_STEPS; step++) {
    const { values, vectors, residuals } = space.best(width);
    const open = [...values.keys()].filter(
      (k) => norm(residuals[k]) > tolerance * values[k] + NOISE * values[0],
    );
    if (space.size + open.length > space.most && space.most < order)
      space.restart(values, vectors, residuals);
    const before = space.size;
    if (open[0] < wanted) for (const k of open) space.add(residuals[k]);
    if (space.size === before)
      return { values: values.slice(0, wanted), vectors: vectors.slice(0, wanted) };
  }
  throw new SolveError('the modes did not converge, since too many of them lie close together');
}

/** Orthonormal vectors with their images. */
class KrylovSpace {
  readonly most: number;
  private readonly basis: Panel;
  private readonly images: Panel;
  /** The lower triangle of the projected operator. */
  private rows: Float64Array[] = [];

  constructor(
    order: number,
    most: number,
    private readonly apply: (x: Float64Array) => void,
  ) {
    this.most = Math.min(most, order);
    [this.basis, this.images] = [0, 1].map(() => new Panel(order, this.most));
  }

  get size(): number {
    return this.basis.size;
  }

  /** Adds what is new in x, which it overwrites. */
  add(x: Float64Array): void {
    const { basis } = this;
    if (basis.size === this.most) return;
    let length = norm(x);
    for (let pass = 0; pass < 2; pass++) {
      const [products] = basis.dotsOfBlock([divideBy(x, length)]);
      length = norm(basis.addCombination(x, divideBy(products, -1)));
      if (!(length > pass / 2)) return;
    }
    basis.append(divideBy(x, length));
    this.apply(x);
    this.record(x);
  }

  /** A residual is only what lies outside the space, since the rest is round-off. */
  best(count: number): Eigenpairs & { residuals: Float64Array[] } {
    const { basis, images, size } = this;
    const matrix = new Float64Array(size * size);
    this.rows.forEach((row, i) => matrix.set(row, i * size));
    const eigen = new SymmetricEigen().decompose(matrix, size);
    const values = eigen.values.slice(0, count);
    const weights = values.map((_, k) => eigen.vector(k));
    const [vectors, mapped] = [basis, images].map((panel) =>
      weights.map((own) => panel.addCombination(new Float64Array(panel.rows), own)),
    );
    const residuals = mapped.map((image) =>
      basis.addCombination(image, divideBy(basis.dotsOfBlock([image])[0], -1)),
    );
    return { values, vectors, residuals };
  }

  restart(values: number[], vectors: Float64Array[], residuals: Float64Array[]): void {
    this.basis.size = this.images.size = 0;
    this.rows = [];
    vectors.forEach((vector, k) => {
      this.basis.append(vector);
      this.record(addScaled(residuals[k].slice(), values[k], vector));
    });
  }

  private record(image: Float64Array): void {
    this.images.append(image);
    this.rows.push(this.basis.dotsOfBlock([image])[0]);
  }
}
