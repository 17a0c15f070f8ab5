// Which cells an output's error comes from. That error is about the sum, over the cells, of the
// solution's error times its adjoint's, both in energy.
import { addScaled } from '@ritz/linalg';
import { cellSizes } from '@ritz/problem';
import { withExpressionValues } from '../expressions.ts';
import type { Point } from '../sampling.ts';
import { adjointOf } from './adjoint.ts';
import type { Comparison, Pair } from './comparison.ts';

/** `Comparison.energies` overstates a smooth function's energy by this much more than an error's. */
const SMOOTH = 5;

/** For each cell, the energy of a function's change and, if cells change their sizes, of the function. */
type Energies = readonly [change: Float64Array, whole?: Float64Array];

/** For each of the outputs, numbers in proportion to each cell's part in its error at a point. */
export function errorsByCell(
  comparison: Comparison,
  point: Point,
  names: readonly string[],
): Float64Array[] {
  const pair = comparison.at(point);
  const slivers = sliversOf(comparison);
  const measure = (fine: Float64Array, coarse: Float64Array): Energies => [
    comparison.energies(point, fine, coarse),
    slivers && comparison.energies(point, fine),
  ];
  const product = (u: Energies, z: Energies): Float64Array => {
    const at = (k: 0 | 1, cell: number): number => Math.sqrt(u[k]![cell]) * Math.sqrt(z[k]![cell]);
    return u[0].map(
      (_, cell) => at(0, cell) + (slivers ? (slivers[cell] * at(1, cell)) / SMOOTH : 0),
    );
  };
  const ofState = measure(pair.fine.state, pair.coarse.state);
  const partsOf = (name: string): Float64Array => {
    const [fine, coarse] = [pair.fine.modes?.[name], pair.coarse.modes?.[name]];
    if (fine && coarse) {
      // A mode is its own adjoint, and its sign is arbitrary.
      const [same, opposite] = [coarse, coarse.map((x) => -x)].map((own) => measure(fine, own));
      const ofMode = sum(same[0]) < sum(opposite[0]) ? same : opposite;
      return product(ofMode, ofMode);
    }
    const [finer, coarser] = (['fine', 'coarse'] as const).map((level) =>
      adjointOf(comparison[level], comparison.problems[level], name, point, pair[level].state),
    );
    return product(ofState, measure(finer, coarser));
  };

  const known = new Map<string, Float64Array>();
  return names.map((name) => {
    const total = new Float64Array(ofState[0].length);
    for (const [source, change] of sourcesOf(comparison, pair, name)) {
      const parts = known.get(source) ?? known.set(source, partsOf(source)).get(source)!;
      if (sum(parts) > 0) addScaled(total, change / sum(parts), parts);
    }
    return total;
  });
}

/** The outputs that one is made of, which is itself unless it is an expression, and how much each changes it. */
function sourcesOf({ coarse }: Comparison, pair: Pair, name: string): [string, number][] {
  const before = pair.coarse.outputs;
  return coarse.outputs.flatMap(({ name: source }) => {
    const mixed = { ...before, [source]: pair.fine.outputs[source] };
    const change = Math.abs(withExpressionValues(coarse, pair.point, mixed)[name] - before[name]);
    return change > 0 ? [[source, change]] : [];
  });
}

/** The share of its size that each cell gains or loses when refinement follows a curve. */
function sliversOf({ meshed: { shape }, fine }: Comparison): Float64Array | undefined {
  if (!shape.curves?.length) return undefined;
  const sizes = cellSizes(shape.mesh);
  const changes = sizes.slice();
  cellSizes(fine.meshed!().shape.mesh).forEach(
    (size, child) => (changes[child >> shape.mesh.dimension] -= size),
  );
  return changes.map((change, cell) => Math.abs(change) / sizes[cell]);
}

/** Marks the cells with the largest parts, until the marked ones have `share` of the sum; and the `fewest` first ones. */
export function markBulk(
  marked: Uint8Array,
  parts: Float64Array,
  share: number,
  fewest: number,
): void {
  let lacking = parts.reduce((total, part, cell) => total + (share - marked[cell]) * part, 0);
  for (const [rank, cell] of [...parts.keys()].sort((a, b) => parts[b] - parts[a]).entries()) {
    if (!(parts[cell] > 0) || (lacking <= 0 && rank >= fewest)) return;
    if (!marked[cell]) lacking -= parts[cell];
    marked[cell] = 1;
  }
}

function sum(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}
