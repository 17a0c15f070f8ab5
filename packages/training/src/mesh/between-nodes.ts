// A maximum is over the nodes, and halving the edges need not put one nearer to the true place. So the
// refined mesh's maximum is taken between its nodes too.
import type { AffineSystem, Extremum } from '@ritz/problem';
import { siteValues } from '../extremes/full-value.ts';
import type { Point } from '../sampling.ts';

/** Each edge is tried in this many steps. */
const STEPS = 16;

/** The largest value in the cells round the best node, or on those of their faces and edges that have sites. */
export function extremeBetweenNodes(
  { meshed }: AffineSystem,
  extremum: Extremum,
  point: Point,
  state: Float64Array,
): number {
  const { shape, space } = meshed!();
  const { element, perCell, ofCells } = space.components[0];
  const values = new Map<number, number>();
  let [most, best] = [-Infinity, -1];
  siteValues(extremum, point, state, (value, { group, index }) => {
    const node = group.nodes[index];
    values.set(node, Math.max(value, values.get(node) ?? value));
    if (value > most) [most, best] = [value, node];
  });
  const nodes = element.nodes(shape.mesh.dimension);
  const lattice = shares(shape.mesh.dimension + 1, STEPS);
  for (let k = ofCells.indexOf(best); k >= 0; k = ofCells.indexOf(best, k + 1)) {
    const own = nodes.map((_, i) => values.get(ofCells[k - (k % perCell) + i]));
    for (const lambda of lattice) {
      const value = nodes.reduce(
        (sum, [a, b], i) =>
          lambda[a] * lambda[b] > 0 ? sum + element.value(a, b, lambda) * (own[i] ?? NaN) : sum,
        0,
      );
      if (value > most) most = value;
    }
  }
  return extremum.sign * most;
}

/** Every way to share out so many steps. */
function shares(parts: number, steps: number): number[][] {
  if (parts === 1) return [[steps / STEPS]];
  return Array.from({ length: steps + 1 }, (_, k) =>
    shares(parts - 1, steps - k).map((rest) => [k / STEPS, ...rest]),
  ).flat();
}
