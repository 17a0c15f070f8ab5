import { addScaled, allocateColumns, divideBy, dot, norm } from '@ritz/linalg';

/** A column with less than the root of this left, beside those taken, is taken only with reluctance. */
const DEPENDENT = 1e-13;

/**
 * A few columns, and weights with which they sum to the target within a tolerance. Each step takes
 * the column that shortens the residual most (orthogonal least squares). `fill` writes the columns.
 */
export function sparseFit(
  target: Float64Array,
  count: number,
  fill: (columns: readonly Float64Array[]) => void,
  { tolerance, most }: { tolerance: number; most: number },
): { taken: number[]; weights: number[] } {
  const rows = target.length;
  const { all, basis, vector, products, shares } = allocateColumns(
    { all: [rows, count], basis: [rows, most] },
    { vector: rows, products: count, shares: most },
  );
  [all, basis].forEach((own) => own.clear(rows));
  all.count = count;
  const columns = Array.from({ length: count }, (_, k) => all.column(k));
  fill(columns);
  const lengths = columns.map((column) => norm(column) || 1);
  columns.forEach((column, k) => divideBy(column, lengths[k]));

  const residual = target.slice();
  vector.set(residual);
  all.dots(vector, products);
  const alignments = products.slice(0, count);
  const squares = alignments.map(() => 1);
  const [taken, ofTarget]: number[][] = [[], []];
  const triangle: Float64Array[] = [];
  while (taken.length < most && norm(residual) > tolerance) {
    let [best, gain] = [-1, 0];
    for (let k = 0; k < count; k++) {
      const own = alignments[k] ** 2 / (Math.abs(squares[k]) + DEPENDENT);
      if (own > gain) [best, gain] = [k, own];
    }
    if (best < 0) break;
    squares[best] = Infinity;
    vector.set(columns[best]);
    const column = new Float64Array(taken.length + 1);
    let length = 1;
    for (let pass = 0; pass < 2 && taken.length > 0; pass++) {
      length = basis.sweep(vector, shares);
      addScaled(column.subarray(0, taken.length), 1, shares);
    }
    if (!(length > 1e-11)) break;
    column[taken.length] = length;
    basis.push(vector, 1 / length);
    const unit = basis.column(taken.length);
    const share = dot(residual, unit);
    addScaled(residual, -share, unit);
    all.dots(unit, products);
    for (let k = 0; k < count; k++) {
      alignments[k] -= share * products[k];
      squares[k] -= products[k] ** 2;
    }
    taken.push(best);
    ofTarget.push(share);
    triangle.push(column);
  }
  for (let j = taken.length - 1; j >= 0; j--) {
    ofTarget[j] /= triangle[j][j];
    for (let i = 0; i < j; i++) ofTarget[i] -= ofTarget[j] * triangle[j][i];
  }
  return { taken, weights: taken.map((k, j) => ofTarget[j] / lengths[k]) };
}
