import { ROUND_UP, total, UNDERFLOW, type TaylorBox } from '@ritz/expression';
import {
  norm,
  TILE,
  unpackColumns,
  Workspace,
  type PackedColumns,
  type TermMatrices,
} from '@ritz/linalg';
import type { ReducedEquation, ReducedSystem, ResidualPart } from '../reduced-model.ts';
import { ONE, type LinearVector } from './products.ts';
import { weightedMagnitude, type BoxTerms } from './sum.ts';

/** Upper bounds that hold at every point of a box. */
export interface ResidualBound {
  /** The dual norm, the floor included. */
  readonly residual: number;
  /** How far the stored columns and the arithmetic may have moved the residual, in X's dual norm. */
  readonly floor: number;
}

interface Applied {
  readonly terms: BoxTerms;
  readonly x: LinearVector;
}

/** One sum's columns in the residual's factor. */
class Part implements TermMatrices {
  readonly columns: PackedColumns;
  /** Upper bounds of their dual norms. */
  readonly norms: Float64Array;

  constructor(
    readonly data: Pick<ResidualPart, 'factor' | 'allowance'>,
    readonly terms: number,
    readonly slots: number,
    readonly sign: number,
  ) {
    this.columns = data.factor;
    this.norms = Float64Array.from(
      unpackColumns(data.factor),
      (column, k) => norm(column) + data.allowance[k],
    );
  }
}

/**
 * The residual of an equation over a box. It is a quadratic whose terms are vectors, and a rest of the
 * third order. With tangents for the solutions, its linear terms all but cancel.
 */
export class BoxResidual {
  /** A proved saddle point measures each block in a dual norm of its own. Any other has one block. */
  private readonly blocks: readonly (readonly Part[])[];
  /** By how much the dual norm in X may exceed the blocks', which round-off is paired with. */
  private readonly stretch: number;
  private readonly workspace: Workspace;

  /** `counts` are the numbers of terms in the operator, the source and the coupling. */
  constructor(
    { operator, source, coupling }: ReducedEquation,
    counts: readonly number[],
    private readonly system: ReducedSystem,
  ) {
    const slots = 1 + system.parameters.length;
    const sums = [operator, source, coupling];
    this.blocks = [
      sums,
      ...(source.others ?? []).map((_, i) => sums.map((sum) => sum.others![i])),
    ].map((block) =>
      block.map((part, k) => new Part(part, counts[k] ?? 0, slots, k === 0 ? -1 : 1)),
    );
    this.workspace = new Workspace(this.blocks.flat());
    this.stretch = system.stability.method === 'schur-complement' ? system.stability.stretch : 1;
  }

  /** Of source + coupling − operator. */
  over(box: TaylorBox, operator: Applied, source: BoxTerms, coupling?: Applied): ResidualBound {
    const sums = [operator, { terms: source, x: ONE }, ...(coupling ? [coupling] : [])];
    const found = this.blocks.map((parts) => this.ofBlock(box, parts, sums));
    const factor = ROUND_UP * (1 + this.system.normSlack);
    return {
      residual: factor * norm(found.map(({ residual }) => residual)),
      floor: factor * this.stretch * norm(found.map(({ floor }) => floor)),
    };
  }

  /** An upper bound of the source's dual norm. */
  sourceNorm(source: BoxTerms): number {
    const norms = this.blocks.map((parts) => weightedMagnitude(source, parts[1].norms));
    return (1 + this.system.normSlack) * norm(norms);
  }

  private ofBlock(box: TaylorBox, parts: readonly Part[], sums: readonly Applied[]): ResidualBound {
    const { workspace } = this;
    const additions = parts.reduce((sum, part) => sum + part.norms.length + 3 * part.terms, 8);
    let [length, floor] = [0, 0];
    sums.forEach((sum, k) => {
      length += this.findImages(box, parts[k], sum);
      floor += floorOf(parts[k], sum, additions * Number.EPSILON);
    });
    for (let a = 0; a <= box.axes.length; a++) {
      for (let b = 0; b <= a; b++) {
        // The factor of x_a x_b: the coefficients' own times x's centre, and each slope times the other's.
        workspace.result.fill(0);
        sums.forEach((sum, k) => {
          this.addImages(parts[k], sum, box.place(a, b), 0);
          if (a > 0) this.addImages(parts[k], sum, b, a);
          if (b > 0 && b < a) this.addImages(parts[k], sum, a, b);
        });
        length += norm(workspace.result);
      }
    }
    return { residual: length + floor, floor };
  }

  /** Applies each term to each part of x, and bounds what the quadratic leaves out of the sum. */
  private findImages(box: TaylorBox, part: Part, { terms: { thetas }, x }: Applied): number {
    const block = this.workspace.block(part);
    const rows = block.height(x.sizes.length);
    let rest = 0;
    for (let a = 0; a < x.parts.length && rows > 0; a++) {
      this.workspace.weights.set(x.parts[a]);
      block.findImages(a, x.sizes.length);
      const images = block.imagesIn(a);
      thetas.forEach((theta, q) => {
        const bend = a === 0 ? 0 : box.curvature(theta);
        rest += (theta.remainder + bend) * this.lengthOf(images, q, part.terms, rows);
      });
    }
    return rest;
  }

  /** Adds Σ_q (term m of θ_q) M_q (part a of x) to the workspace's result. */
  private addImages(part: Part, { terms: { thetas }, x }: Applied, m: number, a: number): void {
    const { workspace } = this;
    const block = workspace.block(part);
    if (a >= x.parts.length || block.height(x.sizes.length) === 0) return;
    thetas.forEach(({ terms }, q) => (workspace.weights[q] = part.sign * terms[m]));
    block.addImages(a, x.sizes.length);
  }

  /** Of term q's image, whose tiles alternate with the other terms'. */
  private lengthOf(images: Float64Array, q: number, terms: number, rows: number): number {
    const { result } = this.workspace;
    for (let i = 0; i < rows; i += TILE)
      for (let k = 0; k < TILE; k++) result[i + k] = images[i * terms + q * TILE + k];
    return norm(result, rows);
  }
}

function floorOf({ data, norms }: Part, { terms, x }: Applied, rounding: number): number {
  const { thetas, leftOver } = terms;
  let floor = leftOver * x.magnitude;
  thetas.forEach((theta, q) => {
    const weight = total(theta.terms) + theta.remainder;
    for (let j = 0, k = q; j < x.sizes.length; j++, k += thetas.length)
      floor += weight * (x.sizes[j] * (data.allowance[k] + rounding * norms[k]));
    floor += UNDERFLOW * (1 + weight + x.magnitude);
  });
  return floor;
}
