import { triangleOf } from '../delaunay/triangulation.ts';
import { FREE, type CoarseMesh, type Freedom } from './coarse-mesh.ts';
import { combine, pointBetween } from './motion.ts';

/** The most points to add, and how many without a lower cost once nothing folds. */
const MOST_ROUNDS = 60;
const PATIENCE = 6;

/**
 * The cheapest mesh met on the way, as points are added at the worst triangle. `freedomOn` says how
 * a point on a segment may move.
 */
export function searchCoarseMesh(
  start: CoarseMesh,
  freedomOn: (segment: number) => Freedom,
): CoarseMesh {
  let best = { mesh: start, cost: Infinity, round: 0 };
  const consider = (candidate: CoarseMesh, round: number): void => {
    const mesh = candidate.copy();
    mesh.simplify();
    const cost = mesh.cost();
    if (cost < 0.999 * best.cost || best.cost === Infinity) best = { mesh, cost, round };
  };
  const total = (mesh: CoarseMesh): number => mesh.energies().reduce((sum, e) => sum + e, 0);
  let current = start.copy();
  consider(current, 0);
  current.flipFrom(current.triangles.starts.keys());
  consider(current, 0);
  const hopeless = new Set<string>();
  for (let round = 1; round <= MOST_ROUNDS && round - best.round <= PATIENCE; round++) {
    const { triangles } = current;
    const name = (t: number): string =>
      triangles
        .corners(3 * t)
        .sort()
        .join();
    const energies = current.energies();
    const ranked = [...energies.keys()].sort((s, t) => energies[t] - energies[s]);
    const worst = ranked.find((t) => !hopeless.has(name(t)));
    if (worst === undefined) break;
    const trials = [0, 1, 2, 3].map((k) => withPoint(current, worst, k, freedomOn));
    const totals = trials.map(total);
    const least = Math.min(...totals);
    if (least < 0.98 * total(current)) current = trials[totals.indexOf(least)];
    else hopeless.add(name(worst));
    // Only the worst triangles count, so the points elsewhere may as well stay.
    const after = current.energies();
    const high = 0.05 * Math.max(...after);
    const near = current.triangles.starts.filter((_, edge) => after[triangleOf(edge)] > high);
    for (const point of new Set(near)) if (current.freedoms.has(point)) current.relax(point);
    consider(current, round);
  }
  return best.mesh;
}

/** A copy with a new point on side `k` of a triangle, or inside it if `k` is 3. */
function withPoint(
  original: CoarseMesh,
  t: number,
  k: number,
  freedomOn: (segment: number) => Freedom,
): CoarseMesh {
  const mesh = original.copy();
  const { triangles, points, freedoms } = mesh;
  const edge = 3 * t + (k % 3);
  const [a, b, c] = triangles.corners(edge).map((index) => points[index]);
  const segment = k === 3 ? -1 : triangles.segments[edge];
  const point =
    points.push(k === 3 ? combine([1 / 3, a], [1 / 3, b], [1 / 3, c]) : pointBetween(a, b, 0.5)) -
    1;
  freedoms.set(point, segment < 0 ? FREE : freedomOn(segment));
  if (k === 3) triangles.splitTriangle(t, point);
  else triangles.splitEdge(edge, point);
  for (let sweep = 0; sweep < 3; sweep++) mesh.relax(point);
  return mesh;
}
