import { norm, sumOfMagnitudes, Workspace } from '@ritz/linalg';
import type { ReducedEquation, ReducedSystem } from './reduced-model.ts';
import { AffineProduct, UNIT, type VectorJet } from './affine-product.ts';
import { BlockResidual } from './block-residual.ts';
import type { RoundOffJets } from './steady/bounds.ts';
import type { Terms } from './coefficients.ts';
import { EquationBatch, LARGEST_BATCHED } from './equation-batch.ts';
import { Residual } from './residual.ts';
import { MovingTrialSpace } from './trial-space.ts';

export interface EquationTerms {
  readonly source: Terms;
  /** A number that multiplies the source. Default: 1. */
  readonly weight?: VectorJet;
  readonly operator: Terms;
  /** An adjoint's H and the state, or a time step's mass and the state before it. */
  readonly coupling?: { readonly terms: Terms; readonly x: VectorJet };
}

/**
 * Solves a reduced equation and its derivatives with one factorization, and bounds the dual norms
 * of their residuals. The residuals are those of the computed vectors, so no bound relies on the
 * reduced solve being exact.
 */
export class Equation implements VectorJet, RoundOffJets {
  size = 0;
  /** xᵀ A x. */
  energy = 0;
  readonly coordinates: Float64Array[] = [];
  readonly magnitude: Float64Array;
  readonly floor: Float64Array;
  /** Upper bounds, the floor included. */
  readonly residual: Float64Array;
  /** Of a proved saddle point: for each derivative, the same for each block. */
  readonly blockResiduals: readonly Float64Array[];
  readonly workspace: Workspace;
  /** The sums, tested with the equation's basis. */
  readonly operator: AffineProduct;
  readonly source: AffineProduct;
  /** Present if it can be solved for several expected points at once. */
  readonly batch?: EquationBatch;
  /** Whether the last solution came from there. */
  isBatched = false;
  private readonly rightSide: AffineProduct[];
  private readonly residuals: Residual | BlockResidual;
  private readonly trial?: MovingTrialSpace;
  private readonly definite: boolean;
  private solvable = false;
  private readonly normFactor: number;

  /** The workspace also holds the `others`, for whoever else needs it. */
  constructor(
    private readonly data: ReducedEquation,
    private readonly terms: EquationTerms,
    { definite, normSlack }: ReducedSystem,
    others: readonly AffineProduct[] = [],
  ) {
    const { source, weight = UNIT, operator, coupling } = terms;
    const sums = [
      { part: data.operator, terms: operator, x: this, sign: -1 },
      { part: data.source, terms: source, x: weight, sign: 1, isSource: true },
      ...(coupling ? [{ part: data.coupling, ...coupling, sign: 1 }] : []),
    ];
    [this.operator, ...this.rightSide] = sums.map(
      (sum, k) => new AffineProduct(sum.part.projection, sum.terms, sum.x, k === 0),
    );
    [this.source] = this.rightSide;
    const blocks = data.source.others && new BlockResidual(sums, 1 + normSlack);
    this.residuals = blocks ?? new Residual(sums);
    this.blockResiduals = blocks?.norms ?? [];
    const products = [this.operator, ...this.rightSide, ...others];
    const { residuals } = this;
    const isPlain = definite && weight === UNIT && !data.trial && !coupling?.terms.count;
    const size = Math.min(data.size, LARGEST_BATCHED);
    const lanes = { size, operatorTerms: operator.count, sourceTerms: source.count };
    const matrices = [...products, ...residuals.matrices];
    const workspace = (this.workspace = new Workspace(matrices, isPlain ? lanes : undefined));
    for (const user of [...products, residuals]) user.bind(workspace);
    if (isPlain && residuals instanceof Residual)
      this.batch = new EquationBatch(workspace, [operator, source], products, residuals.products);
    if (data.trial)
      this.trial = new MovingTrialSpace(data.trial, operator, this.operator.block, workspace);
    this.definite = definite;
    this.normFactor = 1 + normSlack;
    [this.magnitude, this.floor, this.residual] = [0, 1, 2].map(() =>
      operator.table.derivatives.jet(),
    );
  }

  /**
   * Finds the first `count` derivatives in the basis of the first `size` steps, or of all if fewer. If
   * the matrices and the size are as in the last call, their sums and the factor can be `kept`.
   */
  solve(size: number, count: number, kept = false, measured = true): void {
    const { coordinates, operator, rightSide, trial, data, workspace, batch } = this;
    const { result } = workspace;
    const steps = Math.min(size, data.steps.length);
    const n = (this.size = steps === 0 ? 0 : data.steps[steps - 1]);
    operator.forget(kept);
    for (const product of rightSide) product.forget(kept && product !== this.source);
    while (coordinates.length < count) coordinates.push(new Float64Array(data.size));
    this.isBatched = batch !== undefined && batch.reach(n);
    if (batch && this.isBatched) {
      this.energy = batch.takeSolution(coordinates[0]);
      this.magnitude[0] = sumOfMagnitudes(coordinates[0], n);
      return this.measure(0, false, false, batch);
    }
    operator.assemble();
    // If the factorization fails the solution is left at zero, for which the bounds hold too.
    if (!kept)
      this.solvable = trial ? trial.factor(n, steps) : operator.block.factor(n, this.definite);
    const { solvable } = this;
    for (let d = 0; d < count; d++) {
      const x = coordinates[d];
      workspace.clearResult(operator.height());
      operator.addLowerOrders(d, -1);
      for (const product of rightSide) product.addTo(d, 1);
      for (let i = 0; i < n; i++) x[i] = solvable ? result[i] : 0;
      if (solvable) {
        if (trial) trial.solve();
        else operator.block.solve(n);
      }
      let energy = 0;
      for (let i = 0; solvable && i < n; i++) {
        energy += x[i] * result[i];
        x[i] = result[i];
      }
      if (d === 0) this.energy = energy;
      this.magnitude[d] = sumOfMagnitudes(x, n);
      if (measured) this.measure(d, count > 1, kept);
    }
  }

  /** The length of the residual tested with the basis, which only the solve's round-off leaves. */
  defect(): number {
    const { operator, workspace } = this;
    workspace.clearResult(operator.height());
    operator.addTo(0, -1);
    for (const product of this.rightSide) product.addTo(0, 1);
    return norm(workspace.result, this.size);
  }

  /** The norm in X of the solution, or of its derivative d. */
  norm(d = 0): number {
    return norm(this.coordinates[d], this.size);
  }

  /** An upper bound of the dual norm of the source's derivative d. */
  sourceNorm(d: number): number {
    return this.normFactor * this.terms.source.weightedMagnitude(d, this.residuals.columnNorms(1));
  }

  private measure(d: number, more: boolean, kept: boolean, batch?: EquationBatch): void {
    const { residuals, normFactor } = this;
    residuals.measure(d, more, kept, batch);
    this.floor[d] = normFactor * residuals.floor;
    this.residual[d] = normFactor * (residuals.length + residuals.floor);
  }
}
