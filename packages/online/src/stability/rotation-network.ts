// The blocks' mean rotations ω, with a matrix J for which ωᵀ J ω is at most the structure's energy.
import type { KornData } from './korn-data.ts';
import { PLANES, type MovedPiece } from './moved-piece.ts';

/** The share of J's diagonal that is given up for the rounding of its entries and of its factor. */
const ROUNDING = 1e-11;

export class RotationNetwork {
  /** How many components a rotation has. */
  private readonly width: number;
  private readonly order: number;
  /** J's lower triangle by rows, and then its Cholesky factor L. Row i is zero before `starts[i]`. */
  private readonly lower: Float64Array;
  private readonly starts: Int32Array;
  private readonly columns: Float64Array[];
  private readonly row = new Float64Array(6);
  private readonly places = new Int32Array(6);
  private readonly inverse = new Float64Array(9);

  constructor(
    private readonly data: KornData,
    private readonly pieces: readonly MovedPiece[],
  ) {
    const width = (this.width = data.scales.length === 2 ? 1 : 3);
    const order = (this.order = width * data.blocks.length);
    this.lower = new Float64Array(order * order);
    const firsts = data.blocks.map((_, block) => block);
    for (const { ends } of data.links)
      for (const a of ends)
        for (const b of ends) firsts[a.block] = Math.min(firsts[a.block], b.block);
    this.starts = new Int32Array(order).map((_, i) => width * firsts[Math.floor(i / width)]);
    this.columns = Array.from({ length: width }, () => new Float64Array(order));
  }

  /** After the pieces have moved. `springs` are their stiffnesses there. False if a block may turn freely. */
  factor(springs: Float64Array): boolean {
    const { lower, order, starts } = this;
    for (let i = 0; i < order; i++) lower.fill(0, i * order + starts[i], i * order + i + 1);
    for (const link of this.data.links) this.add(link, springs);
    const kept = 1 - ROUNDING - order * order * Number.EPSILON;
    for (let i = 0; i < order; i++) {
      for (let j = starts[i]; j <= i; j++) {
        let sum = lower[i * order + j] * (i === j ? kept : 1);
        for (let k = Math.max(starts[i], starts[j]); k < j; k++)
          sum -= lower[i * order + k] * lower[j * order + k];
        if (i === j && !(sum > 0)) return false;
        lower[i * order + j] = i === j ? Math.sqrt(sum) : sum / lower[j * order + j];
      }
    }
    return true;
  }

  /** A block's own part of J⁻¹, as a 3 × 3 matrix. The next call overwrites it. */
  complianceOf(block: number): Float64Array {
    const { lower, order, starts, width, columns, inverse } = this;
    const first = width * block;
    for (let a = 0; a < width; a++) {
      const x = columns[a];
      for (let i = first; i < order; i++) {
        let sum = Number(i === first + a);
        for (let k = Math.max(starts[i], first); k < i; k++) sum -= lower[i * order + k] * x[k];
        x[i] = sum / lower[i * order + i];
      }
      for (let b = 0; b <= a; b++) {
        let sum = 0;
        for (let i = first; i < order; i++) sum += x[i] * columns[b][i];
        inverse[3 * a + b] = inverse[3 * b + a] = sum;
      }
    }
    return inverse;
  }

  /** The slope that the rotations give a link differs from the true one by what the strains allow. */
  private add({ ends, rows }: KornData['links'][number], springs: Float64Array): void {
    const { data, pieces, width, order, lower, row, places } = this;
    for (const { direction, spring } of rows) {
      let [compliance, count] = [0, 0];
      for (const { block, tangent, compliance: own } of ends) {
        const { inverse, inverseSquare, covariant } = pieces[data.blocks[block].piece];
        compliance += own * inverseSquare * covariant;
        const sign = count === 0 ? Math.SQRT1_2 : -Math.SQRT1_2;
        for (let k = 0; k < width; k++, count++) {
          const [i, j] = PLANES[k];
          let sum = 0;
          for (let m = 0; m < direction.length; m++)
            sum +=
              direction[m] * (inverse[3 * i + m] * tangent[j] - inverse[3 * j + m] * tangent[i]);
          row[count] = sign * sum;
          places[count] = width * block + k;
        }
      }
      if (spring !== undefined)
        compliance += 1 / (springs[spring] * pieces[data.springs[spring].piece].area);
      for (let a = 0; a < count; a++) {
        for (let b = 0; b < count; b++)
          if (places[b] <= places[a])
            lower[places[a] * order + places[b]] += (row[a] * row[b]) / compliance;
      }
    }
  }
}
