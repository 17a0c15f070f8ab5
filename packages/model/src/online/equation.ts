import { norm, sumOfMagnitudes, Workspace } from '@ritz/linalg';
import type { ReducedEquation, ReducedSystem } from '../reduced-model.ts';
import { AffineProduct, UNIT, type VectorJet } from './affine-product.ts';
import type { RoundOffJets } from './bounds.ts';
import type { Terms } from './coefficients.ts';
import { ResidualFloor } from './residual-floor.ts';
import { MovingTrialSpace } from './trial-space.ts';

export interface EquationTerms {
  readonly source: Terms;
  readonly operator: Terms;
  /** An adjoint's H, and the state that it applies to. */
  readonly coupling?: { readonly terms: Terms; readonly state: VectorJet };
}

/** One sum of an equation, with its sign there. */
interface Part {
  readonly sign: number;
  /** Tested with the equation's basis, and in the orthonormal basis of its residual. */
  readonly projection: AffineProduct;
  readonly residual: AffineProduct;
  readonly floor: ResidualFloor;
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
  readonly workspace: Workspace;
  readonly operator: Part;
  readonly source: Part;
  private readonly parts: Part[];
  private readonly trial?: MovingTrialSpace;
  private readonly definite: boolean;
  private readonly normFactor: number;

  /** The workspace also holds the `others`, for whoever else needs it. */
  constructor(
    private readonly data: ReducedEquation,
    private readonly terms: EquationTerms,
    { definite, normSlack }: ReducedSystem,
    others: readonly AffineProduct[] = [],
  ) {
    const { source, operator, coupling } = terms;
    // Sums of K products, and then of N, lose at most (K + N) ε/2 of their terms' magnitude.
    const columns = [data.source, data.coupling, data.operator].map((own) => own.allowance.length);
    const rounding = columns.reduce((sum, count) => sum + count, 8) * Number.EPSILON;
    const part = (name: keyof EquationTerms, sum: Terms, x: VectorJet): Part => ({
      sign: name === 'operator' ? -1 : 1,
      projection: new AffineProduct(data[name].projection, sum, x, name === 'operator'),
      residual: new AffineProduct(data[name].factor, sum, x),
      floor: new ResidualFloor(data[name], sum, x, rounding),
    });
    this.operator = part('operator', operator, this);
    this.source = part('source', source, UNIT);
    this.parts = [this.operator, this.source];
    if (coupling) this.parts.push(part('coupling', coupling.terms, coupling.state));
    const products = [...this.parts.flatMap((own) => [own.projection, own.residual]), ...others];
    const workspace = (this.workspace = new Workspace(products));
    for (const product of products) product.bind(workspace);
    if (data.trial)
      this.trial = new MovingTrialSpace(
        data.trial,
        operator,
        this.operator.projection.block,
        workspace,
      );
    this.definite = definite;
    this.normFactor = 1 + normSlack;
    [this.magnitude, this.floor, this.residual] = [0, 1, 2].map(() =>
      operator.table.derivatives.jet(),
    );
  }

  /** Finds the first `count` derivatives in the basis of the first `size` steps, or of all if fewer. */
  solve(size: number, count: number): void {
    const { coordinates, parts, trial, data } = this;
    const { result } = this.workspace;
    const { projection } = this.operator;
    const steps = Math.min(size, data.steps.length);
    const n = (this.size = steps === 0 ? 0 : data.steps[steps - 1]);
    for (const part of parts) {
      part.projection.forget();
      part.residual.forget();
    }
    projection.assemble();
    // If the factorization fails the solution is left at zero, for which the bounds hold too.
    const solvable = trial ? trial.factor(n, steps) : projection.block.factor(n, this.definite);
    while (coordinates.length < count) coordinates.push(new Float64Array(data.size));
    for (let d = 0; d < count; d++) {
      const x = coordinates[d];
      this.clearResult(projection.height());
      projection.addLowerOrders(d, -1);
      for (let k = 1; k < parts.length; k++) parts[k].projection.addTo(d, 1);
      for (let i = 0; i < n; i++) x[i] = solvable ? result[i] : 0;
      if (solvable) {
        if (trial) trial.solve();
        else projection.block.solve(n);
      }
      let energy = 0;
      for (let i = 0; solvable && i < n; i++) {
        energy += x[i] * result[i];
        x[i] = result[i];
      }
      if (d === 0) this.energy = energy;
      this.magnitude[d] = sumOfMagnitudes(x, n);
      this.boundResidual(d);
    }
  }

  /** The norm in X of the solution, or of its derivative d. */
  norm(d = 0): number {
    return norm(this.coordinates[d], this.size);
  }

  /** An upper bound of the dual norm of the source's derivative d. */
  sourceNorm(d: number): number {
    return this.normFactor * this.terms.source.weightedMagnitude(d, this.source.floor.norms);
  }

  clearResult(rows: number): void {
    const { result } = this.workspace;
    for (let i = 0; i < rows; i++) result[i] = 0;
  }

  private boundResidual(d: number): void {
    const { parts } = this;
    let rows = 0;
    let floor = 0;
    for (const part of parts) rows = Math.max(rows, part.residual.height());
    this.clearResult(rows);
    for (const part of parts) {
      part.residual.addTo(d, part.sign);
      floor += part.floor.at(d);
    }
    this.floor[d] = this.normFactor * floor;
    this.residual[d] = this.normFactor * (norm(this.workspace.result, rows) + floor);
  }
}
