// Symmetric rules of degree 5, which is that of a flow's inertia. They have fewer points than Gauss's on a cube.
import type { Rule } from '../elements/quadrature.ts';

/** The weight of each point, and one point. The others are its permutations. */
type Orbit = readonly [weight: number, point: readonly number[]];

const ROOT = Math.sqrt(15);

function nearCorners(dimension: number, a: number): number[] {
  return [1 - dimension * a, ...new Array<number>(dimension).fill(a)];
}

function nearEdges(a: number): number[] {
  return [a, a, 0.5 - a, 0.5 - a];
}

function permutations(point: readonly number[]): number[][] {
  if (point.length === 0) return [[]];
  return [...new Set(point)].flatMap((first) =>
    permutations(point.toSpliced(point.indexOf(first), 1)).map((rest) => [first, ...rest]),
  );
}

function ruleOf(orbits: readonly Orbit[]): Rule {
  return {
    points: orbits.flatMap(([, point]) => permutations(point)),
    weights: orbits.flatMap(([weight, point]) => permutations(point).map(() => weight)),
  };
}

/** By the dimension: 7 points in a triangle, and 14 in a tetrahedron. */
export const CELL_RULES = {
  2: ruleOf([
    [9 / 40, [1 / 3, 1 / 3, 1 / 3]],
    [(155 - ROOT) / 1200, nearCorners(2, (6 - ROOT) / 21)],
    [(155 + ROOT) / 1200, nearCorners(2, (6 + ROOT) / 21)],
  ]),
  3: ruleOf([
    [0.11268792571801585, nearCorners(3, 0.3108859192633006)],
    [0.07349304311636196, nearCorners(3, 0.09273525031089122)],
    [0.042546020777081466, nearEdges(0.04550370412564965)],
  ]),
};
