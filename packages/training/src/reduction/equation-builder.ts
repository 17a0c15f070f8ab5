import { packColumns, PartitionedQr, RowSurvey } from '@ritz/linalg';
import type { ReducedEquation, ResidualPart } from '@ritz/online';
import type { FullModel } from '../full/full-model.ts';
import { blocksOf, type Columns } from './columns.ts';
import { wholeNorm, type DualNorm } from './dual-norm.ts';
import { Projection } from './projection.ts';
import type { Space } from './space.ts';

type PartName = 'source' | 'coupling' | 'operator';

interface Part {
  readonly columns: Columns;
  readonly projection: Projection;
  /** For each norm. */
  readonly measured: { readonly factor: Float64Array[]; readonly allowance: number[] }[];
}

/**
 * Keeps a reduced equation up to date with its bases. A residual's dual norm is ‖R c‖, where R
 * comes from the QR factorization of its columns after G⁻¹. Unlike a Gram matrix, R loses no digits
 * when the residual is small. A proved saddle point has an R for each block.
 */
export class EquationBuilder {
  private parts: Part[] = [];
  private qrs?: PartitionedQr[];
  private readonly norms: readonly DualNorm[];
  private readonly owners: number[] = [];

  constructor(
    private readonly full: FullModel,
    private readonly space: Space,
    private readonly columns: Record<PartName, Columns>,
  ) {
    this.norms = space.blockNorms ?? [wholeNorm(full.innerProduct, full.scratch)];
  }

  current(): ReducedEquation {
    const { space, owners } = this;
    const { basis, blockNorms } = space;
    const qrs = this.qrs ?? this.start();
    const [source, coupling, operator] = this.parts.map((part): ResidualPart => {
      const projection = part.projection.current((block, first) =>
        this.factorMore(qrs, part, block, first),
      );
      const [first, ...others] = part.measured.map(({ factor, allowance }) => ({
        factor: packColumns(factor),
        allowance: Float64Array.from(allowance),
      }));
      return { projection, ...first, ...(blockNorms && { others }) };
    });
    while (blockNorms && owners.length < basis.size) {
      const vector = basis.column(owners.length);
      owners.push(blockNorms.findIndex(({ unknowns }) => unknowns.some((i) => vector[i] !== 0)));
    }
    const owned = blockNorms && { owners: Int32Array.from(owners) };
    return { ...space.layout(), ...owned, source, coupling, operator };
  }

  /**
   * A term that lives on a subdomain, or on one block, leaves most rows at zero even after G⁻¹. The
   * first step's columns show which, so the factorization starts afresh until there are some.
   */
  private start(): PartitionedQr[] {
    const { full, space, norms } = this;
    const all = [this.columns.source, this.columns.coupling, this.columns.operator];
    this.parts = all.map((columns) => ({
      columns,
      projection: new Projection(full, columns, space.basis),
      measured: norms.map(() => ({ factor: [], allowance: [] })),
    }));
    const stepped = space.basis.size > 0;
    const most = all.reduce((sum, { mostCount }) => sum + mostCount, 0);
    const qrs = norms.map((norm) => {
      const survey = new RowSurvey(norm.rows);
      for (const columns of stepped ? all.slice(1) : []) {
        for (const block of blocksOf(full, columns, 0))
          for (const image of norm.images(block)) if (image) survey.add(image.vector);
      }
      // Most bases stop well short of their limit.
      return new PartitionedQr(norm.rows, most, stepped ? survey.groups(most / 4) : []);
    });
    if (stepped) this.qrs = qrs;
    return qrs;
  }

  /** The vectors lie one after another in the model's scratch space. */
  private factorMore(
    qrs: readonly PartitionedQr[],
    { columns, measured }: Part,
    vectors: Float64Array[],
    first: number,
  ): void {
    const projectionErrors = vectors.map(
      (vector) =>
        this.space.basis.blockRounding * this.full.innerProduct.dualNormOfMagnitude(vector),
    );
    const productErrors = vectors.map((_, k) => columns.roundOff(first + k));
    measured.forEach(({ factor, allowance }, i) => {
      const images = this.norms[i].images(vectors);
      const roundOff = images.map((image, k) => productErrors[k] + (image?.error ?? 0));
      const found = qrs[i].extend(
        images.flatMap((image) => (image ? [image.vector] : [])),
        roundOff.filter((_, k) => images[k]).map((error) => error / 8),
      );
      images.forEach((image, k) => {
        const column = image && found.shift();
        factor.push(column?.coordinates ?? new Float64Array());
        allowance.push(roundOff[k] + projectionErrors[k] + (column?.dropped ?? 0));
      });
    });
  }
}
