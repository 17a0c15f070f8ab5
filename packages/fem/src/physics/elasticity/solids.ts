// The materials of a structure, and where each of them is.
import { FieldError } from '@ritz/errors';
import {
  add,
  constant,
  describePoint,
  divide,
  evaluate,
  findMinimum,
  findUndefinedPoint,
  ONE,
  subtract,
  times,
  variablesOf,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import type { Shape } from '@ritz/mesh';
import type { Datum } from '../../forms/datum.ts';
import { partition } from '../../forms/domain.ts';
import { cellsByProperties, describeCell } from '../names.ts';
import type { ElasticProblem, Solid } from './problem.ts';

/** A solid whose stiffness is known to be positive on the whole box. */
export interface Elastic extends Solid {
  readonly modulus: Datum;
  readonly poisson: Datum;
  /** Lamé's constants. In plane stress, λ is the one that holds in the plane. */
  readonly lambda: Expression;
  readonly shear: Expression;
  /** The thickness, or 1. */
  readonly depth: Expression;
  /** Its region, for messages. */
  readonly where: string;
}

/** The shape with its pieces split so that each is of one solid, and each piece's solid. */
export function splitBySolid(
  shape: Shape,
  problem: ElasticProblem,
  parameters: readonly Parameter[],
): { shape: Shape; solids: Elastic[] } {
  const parts = cellsByProperties({ shape }, problem.defaults, problem.regions).flatMap(
    ({ cells, properties }) => {
      const solid = checked(properties, describeCell(shape, cells[0]), problem, parameters);
      return partition(cells, (cell) => shape.pieces[cell]).map((own) => ({ cells: own, solid }));
    },
  );
  const pieces = new Int32Array(shape.pieces.length);
  parts.forEach(({ cells }, piece) => cells.forEach((cell) => (pieces[cell] = piece)));
  const maps = parts.map(({ cells }) => shape.maps[shape.pieces[cells[0]]]);
  return { shape: { ...shape, pieces, maps }, solids: parts.map(({ solid }) => solid) };
}

function checked(
  solid: Solid,
  where: string,
  { plane }: ElasticProblem,
  parameters: readonly Parameter[],
): Elastic {
  const given = (key: 'modulus' | 'poisson'): Datum => {
    if (solid[key]) return solid[key];
    throw new FieldError('', ['physics', key], `${where} has none; give it here, or in "regions"`);
  };
  const [modulus, poisson] = [given('modulus'), given('poisson')];
  const [e, nu] = [modulus.expression, poisson.expression];
  const { thickness } = solid;
  for (const datum of thickness ? [modulus, thickness] : [modulus]) {
    demandPositive(datum, datum.expression, 'must be positive', parameters);
  }
  refuseNegative(solid.density, parameters);
  const twice = (x: Expression): Expression => times(constant(2), x);
  const [above, below] = [add(ONE, nu), subtract(ONE, twice(nu))];
  demandPositive(poisson, above, 'must be over -1', parameters);
  demandPositive(
    poisson,
    below,
    'must be under 0.5, at which a solid is incompressible and its displacements lock',
    parameters,
  );
  return {
    ...solid,
    ...{ modulus, poisson, where },
    lambda: divide(divide(times(e, nu), above), plane === 'stress' ? subtract(ONE, nu) : below),
    shear: divide(e, twice(above)),
    depth: thickness?.expression ?? ONE,
  };
}

/** A spring may vanish, but not push. */
export function checkSprings(
  { boundaries }: ElasticProblem,
  parameters: readonly Parameter[],
): void {
  for (const { spring } of boundaries.values()) {
    for (const datum of spring && 'entries' in spring ? spring.entries : [spring])
      refuseNegative(datum, parameters);
  }
}

/** One that depends on position is let pass. */
function refuseNegative(datum: Datum | undefined, parameters: readonly Parameter[]): void {
  if (!datum || variablesOf(datum.expression).some((index) => index >= parameters.length)) return;
  const { point, value } = findMinimum(datum.expression, parameters);
  if (value < 0) throw refusal(datum, 'must not be negative', parameters, point);
}

/** Refuses a datum unless `margin` is positive on the whole box. A pole of its reciprocal shows a zero. */
function demandPositive(
  datum: Datum,
  margin: Expression,
  rule: string,
  parameters: readonly Parameter[],
): void {
  const { point: least, value, lower } = findMinimum(margin, parameters);
  if (lower > 0) return;
  const point = value > 0 ? findUndefinedPoint(divide(ONE, margin), parameters) : least;
  if (point) throw refusal(datum, rule, parameters, point);
}

function refusal(
  { expression, path }: Datum,
  rule: string,
  parameters: readonly Parameter[],
  point: readonly number[],
): FieldError {
  const where = expression.kind === 'constant' ? '' : ` at ${describePoint(parameters, point)}`;
  const reached = Number(evaluate(expression, point).toPrecision(6));
  return new FieldError('', path, `${rule}, but is ${reached}${where}`);
}
