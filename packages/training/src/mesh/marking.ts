// Which cells an output's error comes from. That error is about the sum, over the cells, of the
// solution's error times its adjoint's, both in energy.
import { evaluate } from '@ritz/expression';
import { addScaled, multiply, transpose } from '@ritz/linalg';
import { cellSizes, type AffineSystem, type Output } from '@ritz/problem';
import type { FullProblem } from '../full/full-problem.ts';
import { assemble } from '../full/operator.ts';
import type { Point } from '../sampling.ts';
import type { Comparison } from './comparison.ts';

/** `Comparison.energies` overstates a smooth function's energy by this much more than an error's. */
const SMOOTH = 5;

/** For each of the outputs, each cell's part in its error at a point. */
export function errorsByCell(
  comparison: Comparison,
  point: Point,
  names: readonly string[],
): Float64Array[] {
  const pair = comparison.at(point);
  const slivers = sliversOf(comparison);
  const measure = (fine: Float64Array, coarse: Float64Array): Float64Array[] => [
    comparison.energies(point, fine, coarse),
    slivers ? comparison.energies(point, fine) : new Float64Array(),
  ];
  const ofState = measure(pair.fine.state, pair.coarse.state);
  return names.map((name) => {
    const [fine, coarse] = (['fine', 'coarse'] as const).map((level) =>
      adjointOf(comparison[level], comparison.problems[level], name, point, pair[level].state),
    );
    const ofAdjoint = fine && coarse ? measure(fine, coarse) : ofState;
    const product = (k: number, cell: number): number =>
      Math.sqrt(ofState[k][cell]) * Math.sqrt(ofAdjoint[k][cell]);
    return ofState[0].map(
      (_, cell) => product(0, cell) + (slivers ? (slivers[cell] * product(1, cell)) / SMOOTH : 0),
    );
  });
}

/** An output that is no form in the solution has none, and the solution's own error stands for it. */
function adjointOf(
  system: AffineSystem,
  problem: FullProblem,
  name: string,
  point: Point,
  state: Float64Array,
): Float64Array | undefined {
  const { control, unknowns, outputs } = system;
  if (control) return addScaled(state.slice(0, unknowns), 1, state.subarray(unknowns));
  const output = outputs.find((own) => own.name === name);
  if (!output || output.linear.length + output.quadratic.length === 0) return undefined;
  const z = output.target && problem.solve(output.target).state;
  return problem.solveAdjoint(
    point,
    slopeOf(output, point, z ? addScaled(state.slice(), -1, z) : state),
  );
}

function slopeOf({ linear, quadratic }: Output, point: Point, u: Float64Array): Float64Array {
  const slope = assemble(linear, point, u.length);
  for (const { coefficient, matrix } of quadratic) {
    for (const side of [matrix, transpose(matrix)])
      addScaled(slope, evaluate(coefficient, point), multiply(side, u));
  }
  return slope;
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

/** Marks the cells with the largest parts, until the marked ones have `share` of the sum. */
export function markBulk(marked: Uint8Array, parts: Float64Array, share: number): void {
  let lacking = parts.reduce((sum, part, cell) => sum + (share - marked[cell]) * part, 0);
  if (!(lacking > 0)) return;
  for (const cell of [...parts.keys()].sort((a, b) => parts[b] - parts[a])) {
    if (marked[cell]) continue;
    marked[cell] = 1;
    if ((lacking -= parts[cell]) <= 0) return;
  }
}
