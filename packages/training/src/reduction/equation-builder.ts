import { GrowingQr, norm, packColumns } from '@ritz/linalg';
import type { ReducedEquation } from '@ritz/model';
import type { FullModel } from '../full/full-model.ts';
import type { Columns } from './columns.ts';
import { Projection } from './projection.ts';
import type { Space } from './space.ts';

type PartName = 'source' | 'coupling' | 'operator';

interface Part {
  readonly columns: Columns;
  readonly projection: Projection;
  readonly factor: Float64Array[];
  readonly allowance: number[];
}

/**
 * Keeps a reduced equation up to date with its bases. A residual's dual norm is ‖R c‖, where R
 * comes from the QR factorization of its columns after G⁻¹. Unlike a Gram matrix, R loses no digits
 * when the residual is small.
 */
export class EquationBuilder {
  private readonly parts: Record<PartName, Part>;
  private readonly qr: GrowingQr;

  constructor(
    private readonly full: FullModel,
    private readonly space: Space,
    columns: Record<PartName, Columns>,
  ) {
    const part = (name: PartName): Part => ({
      columns: columns[name],
      projection: new Projection(full, columns[name], space.basis),
      factor: [],
      allowance: [],
    });
    this.parts = { source: part('source'), coupling: part('coupling'), operator: part('operator') };
    const mostColumns = Object.values(columns).reduce((sum, part) => sum + part.mostCount, 0);
    this.qr = new GrowingQr(full.size, mostColumns);
  }

  current(): ReducedEquation {
    const [source, coupling, operator] = Object.values(this.parts).map((part) => {
      return {
        projection: part.projection.current((block, first) => this.factorMore(part, block, first)),
        factor: packColumns(part.factor),
        allowance: Float64Array.from(part.allowance),
      };
    });
    return { ...this.space.layout(), source, coupling, operator };
  }

  /** The vectors lie one after another in the model's scratch space. */
  private factorMore(
    { columns, factor, allowance }: Part,
    vectors: Float64Array[],
    first: number,
  ): void {
    const { size, scratch, innerProduct, system } = this.full;
    const projectionErrors = vectors.map(
      (vector) => this.space.basis.blockRounding * innerProduct.dualNormOfMagnitude(vector),
    );
    innerProduct.represent(scratch.subarray(0, vectors.length * size), vectors.length);
    // A triangular solve's relative error grows with the square root of X's condition number.
    const solveError = system.unit * Math.sqrt(innerProduct.scale.norm);
    const roundOff = vectors.map(
      (vector, k) => columns.roundOff(first + k) + solveError * norm(vector),
    );
    this.qr
      .extend(
        vectors,
        roundOff.map((error) => error / 8),
      )
      .forEach(({ coordinates, dropped }, k) => {
        factor.push(coordinates);
        allowance.push(roundOff[k] + projectionErrors[k] + dropped);
      });
  }
}
