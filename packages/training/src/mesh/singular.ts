// Whether an output converges. A singularity sits at a point of the mesh, so the test refines round a few
// points only, which costs little.
import { clamp } from '@ritz/expression';
import { cellSizes, refineEdges, type Shape } from '@ritz/problem';
import { FullProblem } from '../full/full-problem.ts';
import type { Point } from '../sampling.ts';
import { changeOf, solveFiner, USUAL_RATIO, type Comparison, type Pair } from './comparison.ts';
import type { Observation, Observed } from './observe.ts';

/** An output that a halving changes by more than this share may be singular. */
const SUSPECT = 0.01;
const MOST_SUSPECT_POINTS = 2;
const POINTS = 12;
/** Each zoom halves the edges at those points this many times. */
const HALVINGS = 2;
/** The zooms tell of an output only if they change it by this share of what halving every edge did. */
const LEAST_PART = 0.3;

/** An output is singular if a halving changes it by this share of what the one before did, or more. */
export const SINGULAR = 0.85;

/**
 * Gives the share of an output's error that a halving leaves, from the usual one up to `SINGULAR`. It
 * looks closer at the outputs that change much, where they change most.
 */
export function convergence(comparison: Comparison, observed: Observed): (name: string) => number {
  const suspects = new Map<Point, string[]>();
  const worst = (among: readonly Observation[]): Observation =>
    among.reduce((a, b) => (Math.abs(b.change) > Math.abs(a.change) ? b : a));
  for (const [name, own] of observed) {
    const values = own.map(({ value }) => value);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    // A temperature's level says nothing of its error, but its range does.
    const scale = Math.min(Math.max(-low, high), high - low || Infinity);
    if (!(Math.abs(worst(own).change) > SUSPECT * scale)) continue;
    const chosen = own.filter(({ point }) => suspects.has(point));
    const isFull = suspects.size >= MOST_SUSPECT_POINTS && chosen.length > 0;
    const { point } = worst(isFull ? chosen : own);
    suspects.set(point, [...(suspects.get(point) ?? []), name]);
  }
  const ratios = new Map(
    [...suspects].flatMap(([point, names]) => zoomed(comparison, comparison.at(point), names)),
  );
  return (name) => clamp(ratios.get(name) ?? 0, USUAL_RATIO, SINGULAR);
}

/** The ratios of the outputs that the zooms tell of. */
function zoomed(
  comparison: Comparison,
  pair: Pair,
  names: readonly string[],
): (readonly [string, number])[] {
  const { on } = comparison.meshed;
  const worst = worstPoints(comparison, pair);
  let { shape } = comparison.meshed;
  const zoom = (): Record<string, number> => {
    for (let k = 0; k < HALVINGS; k++) shape = around(shape, worst);
    const system = on(shape);
    return solveFiner(system, new FullProblem(system), pair.point).outputs;
  };
  const levels = [pair.coarse.outputs, zoom(), zoom()];
  return names.flatMap((name) => {
    const [first, second] = [1, 2].map((k) => levels[k][name] - levels[k - 1][name]);
    const change = changeOf(pair, name);
    const tells = first / change >= LEAST_PART && second / change > 0;
    return tells ? [[name, (second / first) ** (1 / HALVINGS)] as const] : [];
  });
}

/** The points whose cells all have the most error for their size. */
function worstPoints(comparison: Comparison, { point, coarse, fine }: Pair): Set<number> {
  const { mesh } = comparison.meshed.shape;
  const energies = comparison.energies(point, fine.state, coarse.state);
  const sizes = cellSizes(mesh);
  const count = mesh.points.length / mesh.dimension;
  const [sums, cells] = [new Float64Array(count), new Float64Array(count)];
  mesh.cells.forEach((corner, k) => {
    const cell = Math.floor(k / (mesh.dimension + 1));
    sums[corner] += Math.log(energies[cell] / sizes[cell] + Number.MIN_VALUE);
    cells[corner]++;
  });
  const order = [...sums.keys()].sort((a, b) => sums[b] / cells[b] - sums[a] / cells[a]);
  return new Set(order.slice(0, POINTS));
}

/** Halves the edges at some points. In 3D, boundary values jump along whole lines, which it takes too. */
function around(shape: Shape, worst: ReadonlySet<number>): Shape {
  const points = new Set([...worst, ...junctions(shape.mesh, worst)]);
  return refineEdges(shape, (_, a, b) => points.has(a) || points.has(b));
}

/** The points at which two boundaries meet, if one of the worst is among them. */
function junctions({ boundaries, dimension }: Shape['mesh'], worst: ReadonlySet<number>): number[] {
  const near = [...boundaries.values()].filter((facets) => facets.some((k) => worst.has(k)));
  return near.flatMap((facets, k) =>
    near.slice(0, k).flatMap((others) => {
      const ofOthers = new Set(others);
      const isShared = (point: number): boolean => ofOthers.has(point);
      const overlap = facets.some(
        (_, at) => at % dimension === 0 && facets.subarray(at, at + dimension).every(isShared),
      );
      const shared = [...facets.filter(isShared)];
      return !overlap && shared.some((point) => worst.has(point)) ? shared : [];
    }),
  );
}
