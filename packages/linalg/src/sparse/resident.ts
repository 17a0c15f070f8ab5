// `multiply` is about three times faster with a matrix that lies in the kernels' memory.
import { Arena, ARENA_LIMIT_BYTES } from '../arena.ts';
import type { DenseKernels } from '../dense/kernels.ts';
import { activeCrew, divide } from '../threads/crew.ts';
import { kernelProducts, type SparseMatrix } from './matrix.ts';

/** With fewer entries than these, products gain nothing from the kernel, or from threads. */
const [FEWEST_ENTRIES, FEWEST_SHARED] = [2 ** 13, 2 ** 18];
/** Copies of more entries cost much memory, and beside the solves of so large a problem save little time. */
const MOST_COPIED = 2 ** 23;

/** Keeps such copies of matrices of one shape, which must not change afterwards. */
export function speedUpProducts(matrices: readonly SparseMatrix[]): void {
  const distinct = [...new Set(matrices)].filter(({ values }) => !kernelProducts.has(values));
  if (entriesOf(distinct) > MOST_COPIED) return;
  load(distinct)?.forEach(({ product }, k) => kernelProducts.set(distinct[k].values, product));
}

/** Such a copy, whose values may be overwritten. */
export function resident(a: SparseMatrix): SparseMatrix {
  const [copy] = load([a]) ?? [];
  if (copy) kernelProducts.set(copy.values, copy.product);
  return { ...a, values: copy?.values ?? a.values.slice() };
}

function load(
  matrices: readonly SparseMatrix[],
): { values: Float64Array; product: (x: Float64Array, y: Float64Array) => void }[] | undefined {
  const entries = entriesOf(matrices);
  if (entries < FEWEST_ENTRIES) return undefined;
  const [{ rows, columns }] = matrices;
  const bytes = 12 * entries + 4 * (rows + 1) * matrices.length + 8 * (rows + columns);
  if (bytes > 0.99 * ARENA_LIMIT_BYTES) return undefined;
  const crew = activeCrew;
  const arena = new Arena<DenseKernels>(bytes, { crew, allocations: 3 * matrices.length + 2 });
  const [input, image] = [arena.doubles(columns), arena.doubles(rows)];
  return matrices.map((a) => {
    const { length } = a.values;
    const [rowStart, column] = [arena.integers(rows + 1), arena.integers(length)];
    const values = arena.doubles(length);
    rowStart.set(a.rowStart);
    column.set(a.column);
    values.set(a.values);
    const pointers = [rowStart, column, values, input, image].map(({ byteOffset }) => byteOffset);
    const parts = divide(rows, crew && length >= FEWEST_SHARED ? 4 * crew.threads : 1);
    const tasks = parts.map(([first, count]) => [...pointers, first, first + count]);
    const product = (x: Float64Array, y: Float64Array): void => {
      input.set(x.subarray(0, columns));
      arena.share('sparseProduct', tasks);
      y.set(image);
    };
    return { values, product };
  });
}

function entriesOf(matrices: readonly SparseMatrix[]): number {
  return matrices.reduce((sum, { values }) => sum + values.length, 0);
}
