import { boxCentre, constant, evaluate, ONE, times } from '@ritz/expression';
import {
  assembleControl,
  assembleOutput,
  controlPatches,
  PRESSURE_WEIGHT,
  type Domain,
  type Integral,
  type Plant,
} from '@ritz/fem';
import {
  diagonalMatrix,
  linearCombination,
  rowIndices,
  submatrix,
  type SparseMatrix,
} from '@ritz/linalg';
import type { BuiltSystem, FieldOperator, Output } from '../affine-system.ts';
import type { ControlRequest } from '../document/read-control.ts';
import type { OutputParts } from '../document/read-outputs.ts';
import { checkConvex, costScale } from './cost-scale.ts';
import { isSumOfSquares } from './squares.ts';

type Uncontrolled = Omit<BuiltSystem, 'outputs'> &
  Required<Pick<BuiltSystem, 'prescribed' | 'innerProduct' | 'fields'>>;

/** The boundaries' conditions, with `resting` where a control acts and there is no other. */
export function restingConditions<T>(
  domain: Domain,
  control: ControlRequest | undefined,
  conditions: ReadonlyMap<string, T>,
  resting: T,
): ReadonlyMap<string, T> {
  if (control === undefined) return conditions;
  // A wrong name is to be reported where it was written.
  controlPatches(domain, control);
  return new Map([...conditions, ...control.unconditioned.map((name) => [name, resting] as const)]);
}

/** Adds a control to a system. `outputsWith` gives its outputs, with the penalty in the cost. */
export function withControl(
  system: Uncontrolled,
  domain: Domain,
  request: ControlRequest,
  plant: Omit<Plant, 'prescribed'>,
  written: readonly OutputParts[],
  outputsWith: (penalty: Integral[]) => Output[],
): BuiltSystem {
  const { algebra, space } = domain;
  const { cost } = request;
  const control = assembleControl(domain, request, {
    ...plant,
    prescribed: system.prescribed.unknowns,
  });
  const outputs = outputsWith(control.penalty);
  const output = outputs.find(({ name }) => name === cost)!;
  const [fixed, chosen] = [new Set(control.prescribed), new Set(control.unknowns)];
  const free = unknownsBelow(space.size).filter((i) => !fixed.has(i));
  const centre = boxCentre(algebra.parameters);
  const following = free.filter((i) => !chosen.has(i));
  const scale = costScale(output, unweighted(system), following, centre);
  const weight = evaluate(request.penalty, centre) / scale;
  const innerProduct = linearCombination([
    [1, system.innerProduct],
    [weight, control.gram],
  ]);
  checkConvex(output, innerProduct, free, algebra);

  const penalty = isSumOfSquares(
    domain,
    written.find(({ name }) => name === cost)!,
  )
    ? assembleOutput(domain, [], ['outputs', cost], control.penalty).quadratic
    : undefined;

  const last = space.components[system.pressure ? plant.state.length : 0];
  const state = system.pressure
    ? [wholeState(system.innerProduct, last.offset + last.count), ...system.fields]
    : system.fields;
  const adjoint = state.map(({ name, extraction, ...field }) => ({
    ...field,
    name: name === 'state' ? 'adjoint' : `adjoint${name[0].toUpperCase()}${name.slice(1)}`,
    extraction: { ...extraction, values: extraction.values.map((entry) => scale * entry) },
    offset: space.size,
    scale: times(constant(scale), field.scale),
    // Under a Dirichlet control the level of the adjoint's pressure is not free.
    mean: request.type === 'dirichlet' ? undefined : field.mean,
  }));
  return {
    ...system,
    outputs,
    operator: [...system.operator, ...control.coupling],
    prescribed: { ...system.prescribed, unknowns: control.prescribed },
    innerProduct,
    control: { unknowns: control.unknowns, cost, scale, penalty },
    fields: [{ ...control.field, scale: constant(1 / Math.sqrt(weight)) }, ...state, ...adjoint],
  };
}

/** With the pressure at its full weight. The cost's scale is a stored model's unit for its adjoint. */
function unweighted({ innerProduct, pressure }: Uncontrolled): SparseMatrix {
  const [pressures, rows] = [new Set(pressure), rowIndices(innerProduct)];
  const weight = (k: number): number => (pressures.has(rows[k]) ? PRESSURE_WEIGHT : 1);
  return { ...innerProduct, values: innerProduct.values.map((entry, k) => entry / weight(k)) };
}

/** A flow's velocity and pressure as one vector. */
function wholeState(innerProduct: SparseMatrix, count: number): FieldOperator {
  const identity = diagonalMatrix(new Float64Array(count).fill(1));
  return {
    name: 'state',
    extraction: { ...identity, columns: innerProduct.columns },
    gram: submatrix(innerProduct, unknownsBelow(count)),
    scale: ONE,
  };
}

function unknownsBelow(count: number): Int32Array {
  return new Int32Array(count).map((_, i) => i);
}
