import { format, type Expression } from '@ritz/expression';
import { packColumns, type PackedColumns } from '@ritz/linalg';
import type { AdjointForm, MatrixTerms, ReducedOutput, Sum } from '@ritz/online';
import { remainderShares } from '../full/doubts.ts';
import type { FullModel } from '../full/full-model.ts';
import type { Expansion } from '../full/merging.ts';
import type { MeasuredMatrix } from '../full/spectrum.ts';
import type { PreparedOutput } from '../prepare/prepared-system.ts';
import type { Basis } from './basis.ts';
import { matrixColumns, vectorColumns, type Columns } from './columns.ts';
import { EquationBuilder } from './equation-builder.ts';
import { Projection } from './projection.ts';
import type { Space } from './space.ts';

export interface StateColumns {
  readonly basis: Basis;
  readonly load: Columns;
  readonly operator: Columns;
}

export function storedSum({ terms, merged }: Expansion<{ coefficient: Expression }>): Sum {
  const coefficients = terms.map(({ coefficient }) => format(coefficient));
  return merged ? { coefficients, merged } : { coefficients };
}

export function storedMatrices(sum: Expansion<MeasuredMatrix>): MatrixTerms {
  const norms = Float64Array.from(sum.terms, ({ norm }) => norm);
  const reach = Int32Array.from(sum.terms.flatMap((term) => term.reach ?? []));
  return { ...storedSum(sum), norms, ...(reach.length > 0 && { reach }) };
}

/** All of an output but its form. */
export function storedOutput(output: PreparedOutput): ReducedOutput {
  const { name, constant, compliance, target } = output;
  return {
    name,
    constant: {
      ...storedSum({ terms: constant }),
      values: Float64Array.from(constant, ({ value }) => value),
      allowance: Float64Array.from(constant, ({ allowance }) => allowance),
    },
    ...(compliance && { compliance: format(compliance) }),
    ...(target && { target: Float64Array.from(target) }),
  };
}

/**
 * Keeps an output's reduced form up to date with the state's basis and its adjoint's. What only its
 * value needs is left empty unless it is asked for `whole`, since that is far cheaper all at once.
 */
export function formBuilder(
  full: FullModel,
  output: PreparedOutput,
  state: StateColumns,
  space: Space,
): (whole: boolean) => AdjointForm {
  const [linear, quadratic] = [full.vectors(output.linear), full.matrices(output.quadratic)];
  const source = vectorColumns(full, linear.terms);
  const coupling = matrixColumns(full, quadratic.terms, state.basis);
  const operator = matrixColumns(full, full.operator.terms, space.basis, true);
  const adjoint = new EquationBuilder(full, space, { source, coupling, operator });
  const shares = remainderShares(full.system, full.load.terms, state.load.roundOff, space.basis);
  const sums = { linear: storedSum(linear), quadratic: storedMatrices(quadratic) };
  return (whole) => {
    const tested = (columns: Columns, { basis }: Pick<Space, 'basis'>): PackedColumns =>
      whole ? new Projection(full, columns, basis).current() : packColumns([]);
    return {
      ...sums,
      adjoint: adjoint.current(),
      linearOnState: tested(source, state),
      quadraticOnState: tested(coupling, state),
      loadOnAdjoint: tested(state.load, space),
      operatorOnAdjoint: tested(state.operator, space),
      ...(shares && { remainderShares: shares() }),
    };
  };
}
