// Searches of the parameter box by bisection, which interval arithmetic prunes.
import { enclose } from './enclose.ts';
import { evaluate, variablesOf, type Expression } from './expression.ts';
import type { Interval } from './interval.ts';
import { boxCentre, fromUnit, type Parameter } from './parameters.ts';

const FINEST_BISECTION = 50;
const MOST_CORNER_AXES = 8;

/** A part of the box, and how often the box was bisected to get it. */
interface Cell {
  readonly sides: readonly Parameter[];
  readonly depth: number;
}

/** A point of the box at which the expression has no finite value, or next to which it has a pole. */
export function findUndefinedPoint(
  expression: Expression,
  parameters: readonly Parameter[],
): number[] | undefined {
  const axes = freeAxes(expression, parameters);
  const isUndefined = (point: number[]): boolean => Number.isNaN(evaluate(expression, point));
  const corner = corners(parameters, axes).find(isUndefined);
  if (corner !== undefined) return corner;
  const cells: Cell[] = [{ sides: parameters, depth: 0 }];
  // Breadth first finds a region, and depth first then runs down a pole. If the search ends with
  // doubt left, the same check at each query still keeps an undefined value from being used.
  for (let visited = 0; visited < 6000; visited++) {
    const cell = visited < 2000 ? cells.shift() : cells.pop();
    if (cell === undefined) break;
    const { defined, bounded } = enclose(expression, intervals(cell));
    if (defined) continue;
    const centre = boxCentre(cell.sides);
    if (isUndefined(centre)) return centre;
    if (cell.depth < FINEST_BISECTION * axes.length) cells.push(...bisect(cell, axes));
    else if (!bounded) return centre;
  }
  return undefined;
}

export interface Minimum {
  /** The best point found, and the value there. */
  readonly point: number[];
  readonly value: number;
  /** No value in the box is below this. */
  readonly lower: number;
}

/** Brackets an expression's least value on the box, to within a tenth if a short search allows. */
export function findMinimum(expression: Expression, parameters: readonly Parameter[]): Minimum {
  const axes = freeAxes(expression, parameters);
  let best = { point: boxCentre(parameters), value: Infinity };
  const consider = (point: number[]): void => {
    const value = evaluate(expression, point);
    if (value < best.value) best = { point, value };
  };
  const measure = (cell: Cell): Cell & { lower: number } => {
    consider(boxCentre(cell.sides));
    return { ...cell, lower: enclose(expression, intervals(cell)).lower };
  };
  corners(parameters, axes).forEach(consider);
  const cells = [measure({ sides: parameters, depth: 0 })];
  for (let visited = 0; visited < 400 && axes.length > 0; visited++) {
    if (best.value - cells[0].lower <= 0.1 * Math.abs(best.value)) break;
    cells.splice(0, 1, ...bisect(cells[0], axes).map(measure));
    cells.sort((a, b) => a.lower - b.lower || 0);
  }
  return { ...best, lower: cells[0].lower };
}

function freeAxes(expression: Expression, parameters: readonly Parameter[]): number[] {
  return variablesOf(expression).filter((i) => parameters[i].min < parameters[i].max);
}

function intervals({ sides }: Cell): Interval[] {
  return sides.map(({ min, max }) => ({ lower: min, upper: max }));
}

function bisect({ sides, depth }: Cell, axes: readonly number[]): Cell[] {
  const axis = axes[depth % axes.length];
  const middle = fromUnit(sides[axis], 0.5);
  return [{ max: middle }, { min: middle }].map((half) => ({
    sides: sides.with(axis, { ...sides[axis], ...half }),
    depth: depth + 1,
  }));
}

/** The corners along the given axes; with many axes, later ones move with earlier ones. */
function corners(parameters: readonly Parameter[], axes: readonly number[]): number[][] {
  return Array.from({ length: 2 ** Math.min(axes.length, MOST_CORNER_AXES) }, (_, bits) => {
    const point = boxCentre(parameters);
    axes.forEach(
      (axis, k) => (point[axis] = fromUnit(parameters[axis], (bits >> (k % MOST_CORNER_AXES)) & 1)),
    );
    return point;
  });
}
