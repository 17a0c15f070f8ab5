import { norm, packColumns, PartitionedQr, RowSurvey } from '@ritz/linalg';
import type { ReducedEquation } from '@ritz/online';
import type { FullModel } from '../full/full-model.ts';
import { blocksOf, type Columns } from './columns.ts';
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
  private parts: Part[] = [];
  private qr?: PartitionedQr;

  constructor(
    private readonly full: FullModel,
    private readonly space: Space,
    private readonly columns: Record<PartName, Columns>,
  ) {}

  current(): ReducedEquation {
    const qr = this.qr ?? this.start();
    const [source, coupling, operator] = this.parts.map((part) => ({
      projection: part.projection.current((block, first) =>
        this.factorMore(qr, part, block, first),
      ),
      factor: packColumns(part.factor),
      allowance: Float64Array.from(part.allowance),
    }));
    return { ...this.space.layout(), source, coupling, operator };
  }

  /**
   * A term that lives on a subdomain, or on one block, leaves most rows at zero even after G⁻¹. The
   * first step's columns show which, so the factorization starts afresh until there are some.
   */
  private start(): PartitionedQr {
    const { full, space } = this;
    const all = [this.columns.source, this.columns.coupling, this.columns.operator];
    this.parts = all.map((columns) => ({
      columns,
      projection: new Projection(full, columns, space.basis),
      factor: [],
      allowance: [],
    }));
    const stepped = space.basis.size > 0;
    const survey = new RowSurvey(full.size);
    for (const columns of stepped ? all.slice(1) : []) {
      for (const block of blocksOf(full, columns, 0)) {
        full.innerProduct.represent(full.scratch, block.length);
        for (const column of block) survey.add(column);
      }
    }
    const most = all.reduce((sum, { mostCount }) => sum + mostCount, 0);
    // Most bases stop well short of their limit.
    const qr = new PartitionedQr(full.size, most, stepped ? survey.groups(most / 4) : []);
    if (stepped) this.qr = qr;
    return qr;
  }

  /** The vectors lie one after another in the model's scratch space. */
  private factorMore(
    qr: PartitionedQr,
    { columns, factor, allowance }: Part,
    vectors: Float64Array[],
    first: number,
  ): void {
    const { scratch, innerProduct } = this.full;
    const projectionErrors = vectors.map(
      (vector) => this.space.basis.blockRounding * innerProduct.dualNormOfMagnitude(vector),
    );
    innerProduct.represent(scratch, vectors.length);
    const roundOff = vectors.map(
      (vector, k) => columns.roundOff(first + k) + innerProduct.solveError * norm(vector),
    );
    qr.extend(
      vectors,
      roundOff.map((error) => error / 8),
    ).forEach(({ coordinates, dropped }, k) => {
      factor.push(coordinates);
      allowance.push(roundOff[k] + projectionErrors[k] + dropped);
    });
  }
}
