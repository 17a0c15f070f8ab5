import {
  dot,
  norm,
  sumOfMagnitudes,
  Workspace,
  type PackedColumns,
  type SmallSystem,
} from '@ritz/linalg';
import type { ReducedEquation, ReducedSystem } from '../reduced-model.ts';
import { AffineProduct, ResidualProduct, UNIT, type VectorJet } from './affine-product.ts';
import type { RoundOffJets } from './bounds.ts';
import type { Terms } from './coefficients.ts';
import { MovingTrialSpace } from './trial-space.ts';

export interface EquationTerms {
  readonly source: Terms;
  readonly operator: Terms;
  /** An adjoint's H, and the state that it applies to. */
  readonly coupling?: { readonly terms: Terms; readonly state: VectorJet };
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
  private readonly system: SmallSystem;
  private readonly trial?: MovingTrialSpace;
  private readonly projections: AffineProduct[];
  private readonly residuals: ResidualProduct[];
  private readonly normFactor: number;

  /** The workspace also holds the `others`, for whoever else needs it. */
  constructor(
    private readonly data: ReducedEquation,
    private readonly terms: EquationTerms,
    { definite, normSlack }: ReducedSystem,
    others: readonly PackedColumns[] = [],
  ) {
    const { source, operator, coupling } = terms;
    const parts = [
      { part: data.operator, terms: operator, x: this as VectorJet, scale: -1 },
      { part: data.source, terms: source, x: UNIT, scale: 1 },
      ...(coupling
        ? [{ part: data.coupling, terms: coupling.terms, x: coupling.state, scale: 1 }]
        : []),
    ];
    const matrices = [...parts.flatMap(({ part }) => [part.projection, part.factor]), ...others];
    const workspace = (this.workspace = new Workspace(matrices, [data.operator.projection]));
    // Sums of K products, and then of N, lose at most (K + N) ε/2 of their terms' magnitude.
    const rounding =
      (parts.reduce((sum, { part }) => sum + part.allowance.length, 0) + 8) * Number.EPSILON;
    this.system = workspace.system(data.operator.projection, operator.count, definite);
    this.projections = parts.map(
      ({ part, terms, x, scale }) => new AffineProduct(workspace, part.projection, terms, x, scale),
    );
    this.residuals = parts.map(
      ({ part, terms, x, scale }) =>
        new ResidualProduct(workspace, part, terms, x, scale, rounding),
    );
    if (data.trial)
      this.trial = new MovingTrialSpace(data.trial, data.operator.projection, workspace);
    this.normFactor = 1 + normSlack;
    [this.magnitude, this.floor, this.residual] = [0, 1, 2].map(() =>
      operator.table.derivatives.jet(),
    );
  }

  /** Finds the first `count` derivatives in the basis of the first `size` steps, or of all if fewer. */
  solve(size: number, count: number): void {
    const { coordinates, projections, trial } = this;
    const { weights, result } = this.workspace;
    const { operator } = this.terms;
    const steps = Math.min(size, this.data.steps.length);
    const n = (this.size = steps === 0 ? 0 : this.data.steps[steps - 1]);
    const system = trial ?? this.system;
    for (let q = 0; q < operator.count; q++)
      weights[q] = operator.table.values[operator.start(0) + q];
    // If the factorization fails the solution is left at zero, for which the bounds hold too.
    const solvable = trial ? trial.factor(n, steps) : this.system.factor(n);
    while (coordinates.length < count) coordinates.push(new Float64Array(this.data.size));
    for (let d = 0; d < count; d++) {
      const x = coordinates[d];
      for (let i = 0; i < n; i++) x[i] = result[i] = 0;
      // With x at zero the projected residual is the right-hand side.
      for (let k = d === 0 ? 1 : 0; k < projections.length; k++) projections[k].addTo(d, n);
      if (solvable) {
        for (let i = 0; i < n; i++) x[i] = result[i];
        system.solve();
        if (d === 0) this.energy = dot(x, result, n);
        for (let i = 0; i < n; i++) x[i] = result[i];
      }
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
    return this.normFactor * this.terms.source.weightedMagnitude(d, this.residuals[1].norms);
  }

  private boundResidual(d: number): void {
    const { residuals } = this;
    const { result } = this.workspace;
    let rows = 0;
    let floor = 0;
    for (const part of residuals) rows = Math.max(rows, part.height());
    for (let i = 0; i < rows; i++) result[i] = 0;
    for (const part of residuals) {
      part.addTo(d, rows);
      floor += part.floor(d);
    }
    this.floor[d] = this.normFactor * floor;
    this.residual[d] = this.normFactor * (norm(result, rows) + floor);
  }
}
