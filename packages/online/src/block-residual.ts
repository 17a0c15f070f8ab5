import { norm, type TermMatrices, type Workspace } from '@ritz/linalg';
import type { ResidualSum } from './residual-floor.ts';
import { Residual } from './residual.ts';

/** A saddle point's residual, measured block by block, each in a dual norm of its own. */
export class BlockResidual {
  /** After `measure`, those of all blocks together. */
  length = 0;
  floor = 0;
  readonly matrices: TermMatrices[];
  /** For each derivative, upper bounds of the blocks' norms. */
  readonly norms: Float64Array[] = [];
  private readonly blocks: Residual[];
  private readonly lengths: Float64Array;
  private readonly floors: Float64Array;
  private readonly wholeColumns: Float64Array[] = [];

  constructor(
    sums: readonly ResidualSum[],
    private readonly normFactor: number,
  ) {
    const others = (sums[0].part.others ?? []).map((_, i) =>
      sums.map((sum) => ({ ...sum, part: { ...sum.part, ...sum.part.others![i] } })),
    );
    this.blocks = [sums, ...others].map((own) => new Residual(own));
    this.matrices = this.blocks.flatMap(({ matrices }) => matrices);
    [this.lengths, this.floors] = [0, 1].map(() => new Float64Array(this.blocks.length));
  }

  bind(workspace: Workspace): void {
    for (const block of this.blocks) block.bind(workspace);
  }

  columnNorms(sum: number): Float64Array {
    const { blocks } = this;
    return (this.wholeColumns[sum] ??= blocks[0]
      .columnNorms(sum)
      .map((_, k) => norm(blocks.map((block) => block.columnNorms(sum)[k]))));
  }

  measure(d: number, derivativesFollow: boolean, kept = false): void {
    const { blocks, lengths, floors } = this;
    const norms = (this.norms[d] ??= new Float64Array(blocks.length));
    for (let i = 0; i < blocks.length; i++) {
      blocks[i].measure(d, derivativesFollow, kept);
      lengths[i] = blocks[i].length;
      floors[i] = blocks[i].floor;
      norms[i] = this.normFactor * (lengths[i] + floors[i]);
    }
    this.length = norm(lengths);
    this.floor = norm(floors);
  }
}
