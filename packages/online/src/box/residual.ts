import { ROUND_UP, total, UNDERFLOW, type TaylorBox } from '@ritz/expression';
import { norm } from '@ritz/linalg';
import type { ReducedEquation, ResidualPart } from '../reduced-model.ts';
import { addLeading, ONE, TermColumns, type LinearVector } from './products.ts';
import { weightedMagnitude, type BoxTerms } from './sum.ts';

/** Upper bounds that hold at every point of a box. */
export interface ResidualBound {
  /** The dual norm, the floor included. */
  readonly residual: number;
  /** How far the stored columns and the arithmetic may have moved the residual. */
  readonly floor: number;
}

interface Applied {
  readonly terms: BoxTerms;
  readonly x: LinearVector;
}

/** One sum's columns in the residual's factor. */
class Part extends TermColumns {
  /** Upper bounds of their dual norms. */
  readonly norms: Float64Array;

  constructor(readonly data: ResidualPart) {
    super(data.factor);
    this.norms = data.allowance.map((allowance, k) => norm(this.columns[k]) + allowance);
  }
}

/**
 * The residual of an equation over a box. It is a quadratic whose terms are vectors, and a rest of the
 * third order. With tangents for the solutions, its linear terms all but cancel.
 */
export class BoxResidual {
  private readonly parts: readonly Part[];
  private readonly rows: number;
  private readonly vectors: Float64Array[] = [];

  constructor(
    { operator, source, coupling }: ReducedEquation,
    private readonly normSlack: number,
  ) {
    this.parts = [operator, source, coupling].map((part) => new Part(part));
    this.rows = Math.max(...this.parts.map(({ rows }) => rows));
  }

  /** Of source + coupling − operator. */
  over(box: TaylorBox, operator: Applied, source: BoxTerms, coupling?: Applied): ResidualBound {
    const sums = [operator, { terms: source, x: ONE }, ...(coupling ? [coupling] : [])];
    const vectors = box
      .zeros()
      .map((_, m) => (this.vectors[m] ??= new Float64Array(this.rows)).fill(0));
    const additions = sums.reduce(
      (sum, { terms }, k) => sum + this.parts[k].norms.length + 3 * terms.thetas.length,
      8,
    );
    let [length, floor] = [0, 0];
    sums.forEach((sum, k) => {
      length += add(box, vectors, this.parts[k], sum, k === 0 ? -1 : 1);
      floor += floorOf(this.parts[k], sum, additions * Number.EPSILON);
    });
    for (const vector of vectors) length += norm(vector);
    const factor = ROUND_UP * (1 + this.normSlack);
    return { residual: factor * (length + floor), floor: factor * floor };
  }

  /** An upper bound of the source's dual norm. */
  sourceNorm(source: BoxTerms): number {
    return (1 + this.normSlack) * weightedMagnitude(source, this.parts[1].norms);
  }
}

/** Adds a sum's terms up to the second degree to the vectors, and gives a bound of the others. */
function add(
  box: TaylorBox,
  vectors: readonly Float64Array[],
  part: Part,
  { terms: { thetas }, x }: Applied,
  sign: number,
): number {
  let rest = 0;
  thetas.forEach((theta, q) => {
    const bend = box.curvature(theta);
    part.apply(q, thetas.length, x).forEach((image, a) => {
      const last = a === 0 ? box.length - 1 : box.axes.length;
      for (let m = 0; m <= last; m++)
        addLeading(vectors[a === 0 ? m : box.place(a, m)], sign * theta.terms[m], image);
      rest += (theta.remainder + (a === 0 ? 0 : bend)) * norm(image);
    });
  });
  return rest;
}

function floorOf({ data, norms }: Part, { terms, x }: Applied, rounding: number): number {
  const { thetas, leftOver } = terms;
  let floor = leftOver * x.magnitude;
  thetas.forEach((theta, q) => {
    const weight = total(theta.terms) + theta.remainder;
    x.sizes.forEach((size, j) => {
      const k = j * thetas.length + q;
      floor += weight * (size * (data.allowance[k] + rounding * norms[k]));
    });
    floor += UNDERFLOW * (1 + weight + x.magnitude);
  });
  return floor;
}
