import { evaluate, format } from '@ritz/expression';
import { addScaled, multiply } from '@ritz/linalg';
import type { AdjointForm, MatrixTerms, ReducedOutput } from '@ritz/model';
import type { FullModel } from '../full/full-model.ts';
import type { MeasuredMatrix } from '../full/spectrum.ts';
import type { PreparedOutput } from '../prepare/prepared-system.ts';
import type { Point } from '../sampling.ts';
import { Basis } from './basis.ts';
import { matrixColumns, vectorColumns, type Columns } from './columns.ts';
import { EquationBuilder } from './equation-builder.ts';
import { Projection } from './projection.ts';

export interface StateSpace {
  readonly basis: Basis;
  readonly load: Columns;
  readonly operator: Columns;
}

export function matrixTerms(terms: readonly MeasuredMatrix[]): MatrixTerms {
  return {
    coefficients: terms.map(({ coefficient }) => format(coefficient)),
    norms: Float64Array.from(terms, ({ norm }) => norm),
  };
}

export function reducedOutput(
  { name, constant, compliance }: PreparedOutput,
  form?: AdjointForm,
): ReducedOutput {
  return {
    name,
    constant: {
      coefficients: constant.map(({ coefficient }) => format(coefficient)),
      values: Float64Array.from(constant, ({ value }) => value),
      allowance: Float64Array.from(constant, ({ allowance }) => allowance),
    },
    ...(compliance && { compliance: format(compliance) }),
    ...(form && { form }),
  };
}

/** An output's adjoint basis, and its reduced form. */
export class FormBuilder {
  readonly basis: Basis;
  readonly current: () => AdjointForm;

  constructor(
    private readonly full: FullModel,
    private readonly output: PreparedOutput,
    state: StateSpace,
  ) {
    const { mostSize } = state.basis;
    const basis = (this.basis = new Basis(full.innerProduct, mostSize));
    const quadratic = output.quadratic.map((term) => full.spectrum.measure(term, true));
    const source = vectorColumns(full, output.linear);
    const coupling = matrixColumns(full, quadratic, state.basis);
    const operator = matrixColumns(full, full.operator, basis, true);
    const mostColumns = source.count() + (quadratic.length + full.operator.length) * mostSize;
    const adjoint = new EquationBuilder(full, basis, { source, coupling, operator }, mostColumns);
    const onState = [source, coupling].map((columns) => new Projection(columns, state.basis));
    const onAdjoint = [state.load, state.operator].map((columns) => new Projection(columns, basis));
    this.current = () => ({
      linear: output.linear.map(({ coefficient }) => format(coefficient)),
      quadratic: matrixTerms(quadratic),
      adjoint: adjoint.current(),
      linearOnState: onState[0].current(),
      quadraticOnState: onState[1].current(),
      loadOnAdjoint: onAdjoint[0].current(),
      operatorOnAdjoint: onAdjoint[1].current(),
    });
  }

  /** The full adjoint, Aᵀ p = H u + l. */
  snapshot(point: Point): Float64Array {
    const { full, output } = this;
    return full.solveAt(point, (solver) => {
      const source = full.assemble(output.linear, point);
      if (output.quadratic.length > 0) {
        const state = solver.solve(full.assemble(full.system.load, point));
        for (const { coefficient, matrix } of output.quadratic)
          addScaled(source, evaluate(coefficient, point), multiply(matrix, state));
      }
      return solver.solveTransposed(source);
    });
  }
}
