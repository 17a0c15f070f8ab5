import { GrowingQr, norm, packColumns } from '@ritz/linalg';
import type { ReducedEquation } from '@ritz/model';
import type { FullModel } from '../full/full-model.ts';
import type { Columns } from './columns.ts';
import { Projection } from './projection.ts';
import type { Space } from './space.ts';

type PartName = 'source' | 'coupling' | 'operator';

/** Columns are solved for this many at a time. */
const BLOCK = 12;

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
      projection: new Projection(columns[name], space.basis),
      factor: [],
      allowance: [],
    });
    this.parts = { source: part('source'), coupling: part('coupling'), operator: part('operator') };
    const mostColumns = Object.values(columns).reduce((sum, part) => sum + part.mostCount, 0);
    this.qr = new GrowingQr(full.size, mostColumns);
  }

  current(): ReducedEquation {
    const [source, coupling, operator] = Object.values(this.parts).map((part) => {
      while (part.factor.length < part.columns.count()) this.factorMore(part);
      return {
        projection: part.projection.current(),
        factor: packColumns(part.factor),
        allowance: Float64Array.from(part.allowance),
      };
    });
    return { ...this.space.layout(), source, coupling, operator };
  }

  private factorMore({ columns, factor, allowance }: Part): void {
    const { size, innerProduct, system } = this.full;
    const first = factor.length;
    const count = Math.min(columns.count() - first, BLOCK);
    const block = new Float64Array(count * size);
    const vectors = Array.from({ length: count }, (_, k) =>
      block.subarray(k * size, (k + 1) * size),
    );
    vectors.forEach((vector, k) => vector.set(columns.column(first + k)));
    innerProduct.represent(block, count);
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
        allowance.push(roundOff[k] + dropped);
      });
  }
}
