// Empirical interpolation: a sum of integrals becomes Σ_q g(x_q, μ) V_q, g being their weight and x_q some sites.
import {
  Batch,
  constant,
  evaluate,
  findUndefinedPoint,
  isConstant,
  times,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import { addScaled, divideBy } from '@ritz/linalg';
import { findCrosses, type Table } from './cross.ts';
import type { Points } from './points.ts';
import type { SampledIntegral } from './sampled-integral.ts';

export const MOST_TERMS = 300;
/** The sites and the parameter points among which the pivots are sought, beside the box's corners. */
const POOL = { sites: 12_000, points: 3000 };

export interface InterpolatedTerm {
  readonly coefficient: Expression;
  readonly vector: Float64Array;
  /** Its pivot's, where the interpolant is exact. */
  readonly point: readonly number[];
}

/** What is interpolated, and where. */
export interface Sampling {
  readonly box: Points;
  /** The sum of the integrals at a point. */
  readonly truth: (point: readonly number[]) => Float64Array;
}

export function empiricalTerms(
  integrals: readonly SampledIntegral[],
  { box, truth }: Sampling,
  tolerance: number,
): InterpolatedTerm[] {
  const { parameters, random } = box;
  const share = POOL.sites / integrals.reduce((sum, { sites }) => sum + sites, 0);
  const pools = integrals.map((integral) => {
    const chosen: number[] = [];
    for (let site = 0; site < integral.sites; site++) if (random() < share) chosen.push(site);
    return { integral, chosen, at: integral.at(chosen) };
  });
  const sites = pools.flatMap(({ integral, chosen }) => chosen.map((site) => ({ integral, site })));
  const points = [...Array.from({ length: POOL.points }, () => box.fresh()), ...box.corners()];
  const weightAt = (i: number): Expression =>
    withPosition(sites[i].integral.weight, parameters, sites[i].integral.positionOf(sites[i].site));
  const row = (i: number): Float64Array => {
    const values = new Float64Array(points.length);
    new Batch([weightAt(i)], 0).run([], points.length, values, (axis, first, count, into, at) => {
      for (let j = 0; j < count; j++) into[at + j] = points[first + j][axis];
    });
    const fault = values.findIndex((value) => !Number.isFinite(value));
    if (fault >= 0) throw sites[i].integral.undefinedAt(sites[i].site, points[fault]);
    return values;
  };
  const column = (j: number): Float64Array => {
    const values = new Float64Array(sites.length);
    pools.reduce((start, { chosen, at }) => {
      values.set(at(points[j]), start);
      return start + chosen.length;
    }, 0);
    return values;
  };
  const moveNear: Table['moveNear'] = (j, other, reach) => {
    points[j] = box.near(points[other], reach);
  };
  const table = { rows: sites.length, columns: points.length, row, column, moveNear };
  const crosses = findCrosses(table, tolerance, MOST_TERMS, random);

  // The integrals go through the same elimination as the columns. Then each is made to vanish at the later sites too.
  const vectors: Float64Array[] = [];
  for (const { column: j, amounts } of crosses) {
    const rest = truth(points[j]);
    vectors.forEach((earlier, k) => addScaled(rest, -crosses[k].amounts[j], earlier));
    vectors.push(divideBy(rest, amounts[j]));
  }
  for (let m = crosses.length - 1; m > 0; m--)
    for (let k = 0; k < m; k++)
      addScaled(vectors[k], -crosses[k].shape[crosses[m].row], vectors[m]);

  return crosses.map(({ row: i, column: j }, q) => {
    const fault = findUndefinedPoint(weightAt(i), parameters);
    if (fault) throw sites[i].integral.undefinedAt(sites[i].site, fault);
    return { coefficient: withProducts(weightAt(i)), vector: vectors[q], point: points[j] };
  });
}

/** A function of both at one position, with all that is then a number worked out. */
function withPosition(
  joint: Expression,
  { length }: readonly Parameter[],
  position: readonly number[],
): Expression {
  return rewritten(joint, (node) => {
    if (node.kind === 'constant') return node;
    if (node.kind === 'variable')
      return node.index < length ? node : constant(position[node.index - length]);
    const operands = node.kind === 'binary' ? [node.left, node.right] : [node.argument];
    return operands.every(({ kind }) => kind === 'constant') ? constant(evaluate(node, [])) : node;
  });
}

/** A query bounds a product's rounding far more quickly than a power's. */
function withProducts(expression: Expression): Expression {
  return rewritten(expression, (node) =>
    node.kind === 'binary' && node.operator === '^' && isConstant(node.right, 2)
      ? times(node.left, node.left)
      : node,
  );
}

/** From the leaves up. */
function rewritten(node: Expression, rule: (node: Expression) => Expression): Expression {
  if (node.kind === 'constant' || node.kind === 'variable') return rule(node);
  if (node.kind !== 'binary') return rule({ ...node, argument: rewritten(node.argument, rule) });
  return rule({ ...node, left: rewritten(node.left, rule), right: rewritten(node.right, rule) });
}
