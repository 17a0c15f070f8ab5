// The bounds of bounds.ts for a proved saddle point, where the norm of a vector is a list with an
// entry for each block, and that of a matrix a table.
import { UNDERFLOW } from '@ritz/expression';
import { dot, norm } from '@ritz/linalg';
import type { Terms } from '../coefficients.ts';
import type { Equation } from '../equation.ts';
import type { MatrixTerms } from '../reduced-model.ts';
import type { BlockStability } from '../stability/block-stability.ts';

/** The norms of a sum's blocks, and of its derivatives'. A term counts in each block that it reaches. */
export class BlockNorms {
  private readonly ofTerms: Float64Array[];
  private readonly tables: Float64Array[] = [];

  constructor(
    private readonly terms: Terms,
    { norms, reach }: MatrixTerms,
    private readonly blocks: number,
  ) {
    this.ofTerms = Array.from({ length: blocks * blocks }, (_, place) =>
      norms.map((own, q) => (reach === undefined || (reach[q] >> place) & 1 ? own : 0)),
    );
  }

  /** For the first `count` derivatives, at the coefficients' point. */
  update(count: number): void {
    const { ofTerms, terms } = this;
    for (let d = 0; d < count; d++) {
      const table = (this.tables[d] ??= new Float64Array(ofTerms.length));
      for (let k = 0; k < table.length; k++) table[k] = terms.weightedMagnitude(d, ofTerms[k]);
    }
  }

  /** Adds the bounds of ∂_d M x. */
  addImage(d: number, x: Float64Array, image: Float64Array): Float64Array {
    const { blocks } = this;
    for (let i = 0; i < blocks; i++)
      for (let j = 0; j < blocks; j++) image[i] += this.tables[d][i * blocks + j] * x[j];
    return image;
  }

  /** Bounds yᵀ ∂_d M x. */
  form(d: number, y: Float64Array, x: Float64Array): number {
    const { blocks } = this;
    let sum = 0;
    for (let i = 0; i < blocks; i++) {
      for (let j = 0; j < blocks; j++)
        sum += this.tables[d][i * blocks + j] * (y[i] * x[j] + UNDERFLOW);
    }
    return sum;
  }
}

/** The errors of a state's blocks, and what follows for outputs. */
export class BlockBounds {
  /** δ, for each derivative. */
  readonly errors: Float64Array[] = [];
  private readonly operatorNorms: BlockNorms;
  private readonly right: Float64Array;
  private readonly adjointErrors: Float64Array;

  constructor(
    readonly stability: BlockStability,
    private readonly state: Equation,
    private readonly operator: Terms,
    data: MatrixTerms,
  ) {
    this.operatorNorms = new BlockNorms(operator, data, stability.count);
    [this.right, this.adjointErrors] = [0, 1].map(() => new Float64Array(stability.count));
  }

  /** After the state's solve. `whole` gets the norm of each derivative's δ. */
  update(count: number, whole: Float64Array): void {
    const { errors, right, operatorNorms, stability } = this;
    if (count > 1) operatorNorms.update(count);
    for (let d = 0; d < count; d++) {
      const split = this.operator.table.derivatives.splits[d];
      right.set(this.state.blockResiduals[d]);
      for (let k = 1, last = split.length - 1; k <= last; k++)
        operatorNorms.addImage(split[k], errors[split[last - k]], right);
      whole[d] = norm(stability.errors(right, (errors[d] ??= new Float64Array(right.length))));
    }
  }

  /** Δp for each block, in an array that is reused. Without H it is the adjoint's own share. */
  adjoint({ blockResiduals }: Equation, quadratic?: BlockNorms): Float64Array {
    const { right } = this;
    right.set(blockResiduals[0]);
    quadratic?.addImage(0, this.errors[0], right);
    return this.stability.errors(right, this.adjointErrors);
  }

  /** |∂_d s − ∂_d s_N|, from s − s_N = r_pᵀ e + ½ eᵀHe. */
  output(d: number, adjoint: Equation, quadratic?: BlockNorms): number {
    const { errors } = this;
    const { splits } = this.operator.table.derivatives;
    const split = splits[d];
    const last = split.length - 1;
    if (last === 1) {
      const [e, dp] = [errors[0], this.adjoint(adjoint, quadratic)];
      return (
        dot(adjoint.blockResiduals[d], e) +
        dot(this.state.blockResiduals[d], dp) +
        0.5 * (quadratic?.form(d, e, e) ?? 0) +
        this.operatorNorms.form(d, dp, e)
      );
    }
    let sum = 0;
    for (let k = 0; k <= last; k++) {
      sum += dot(adjoint.blockResiduals[split[k]], errors[split[last - k]]);
      const rest = splits[split[last - k]];
      for (let j = 0; quadratic && j < rest.length; j++)
        sum += 0.5 * quadratic.form(split[k], errors[rest[j]], errors[rest[rest.length - 1 - j]]);
    }
    return sum;
  }
}
