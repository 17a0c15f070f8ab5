// Where the full problem is solved to learn the mesh's error.
import { fromUnit, toUnit, variablesOf, type Parameter } from '@ritz/expression';
import type { AffineSystem } from '@ritz/problem';
import { Sampler, type Point } from '../sampling.ts';

/**
 * By the number of axes that the operator changes along. Each of these points needs a factorization, so
 * there are fewer where that is dear.
 */
const OPERATORS = {
  2: [1, 13, 25, 36, 44, 48],
  3: [1, 7, 11, 15, 21, 24],
  dear: [1, 3, 5, 9, 11, 13],
};
/** By the number of other axes. Each needs only a solve. */
const LOADS = [1, 3, 4, 5];
const FEWEST_POINTS = 15;
/** By the dimension, the unknowns above which a factorization on the refined mesh is dear. */
const DEAR = { 2: 100_000, 3: 8000 };

export interface Design {
  /** The points of a group share their operator. */
  readonly groups: readonly (readonly Point[])[];
  /** For each axis, whether the error is taken to go with its logarithm. */
  readonly logs: boolean[];
}

export function designFor(system: AffineSystem): Design {
  const { parameters, training, unknowns, meshed } = system;
  const { dimension } = meshed!().shape.mesh;
  const inOperator = operatorAxes(system);
  const part = (ofOperator: boolean): Parameter[] =>
    parameters.map((side, i) =>
      inOperator.has(i) === ofOperator ? side : { ...side, max: side.min },
    );
  const [operatorBox, loadBox] = [part(true), part(false)];
  const countIn = (table: number[], box: Parameter[]): number =>
    table[Math.min(box.filter(({ min, max }) => min < max).length, table.length - 1)];
  const wanted = countIn(
    OPERATORS[hardness(system) * unknowns > DEAR[dimension] ? 'dear' : dimension],
    operatorBox,
  );
  const operators = spread(operatorBox, wanted, training.seed);
  const loads = countIn(LOADS, loadBox);
  const each = loads === 1 ? 1 : Math.max(loads, Math.ceil(FEWEST_POINTS / operators.length));
  const sampler = new Sampler(loadBox, training.seed);
  // Each operator has two opposite corners of the loads' box, and points inside it.
  const groups = operators.map((operator) => {
    const [first, ...inside] = sampler.fresh(Math.max(each - 1, 1));
    const corners = [0, 1].map((end) =>
      loadBox.map((side, i) => fromUnit(side, Math.abs(end - Math.round(toUnit(side, first[i]))))),
    );
    return [...corners, ...inside]
      .slice(0, each)
      .map((load) => operator.map((value, i) => (inOperator.has(i) ? value : load[i])));
  });
  const logs = parameters.map(
    ({ min, scale }, i) => min > 0 && (inOperator.has(i) || scale === 'log'),
  );
  return { groups, logs };
}

/** About how many times longer its full solve takes than a scalar problem's of the same size. */
export function hardness({ pressure, control, vibration, nonlinear }: AffineSystem): number {
  if (nonlinear) return 10;
  return (pressure ? 2 : 1) * (control || vibration ? 3 : 1);
}

function operatorAxes(system: AffineSystem): Set<number> {
  if (system.nonlinear) return new Set(system.parameters.keys());
  const { operator, outputs, control, vibration } = system;
  const cost = outputs.find(({ name }) => name === control?.cost)?.quadratic ?? [];
  const terms = [...operator, ...cost, ...(vibration?.mass ?? [])];
  return new Set(terms.flatMap(({ coefficient }) => variablesOf(coefficient)));
}

/** The centre, corners, and points inside. */
function spread(box: readonly Parameter[], count: number, seed: number): Point[] {
  const all = new Sampler(box, seed).trainingSet(count);
  if (all.length <= count) return all;
  // Of the corners of four axes, the half whose numbers of high ends are even.
  const isEven = (point: Point): boolean =>
    point.filter((value, i) => value > box[i].min).length % 2 === 0;
  return [all[0], ...all.slice(1).filter(isEven)];
}
