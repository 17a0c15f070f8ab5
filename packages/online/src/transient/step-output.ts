import { dot, Workspace } from '@ritz/linalg';
import { productRule } from '@ritz/model';
import { AffineProduct, UNIT } from '../affine-product.ts';
import type { Terms } from '../coefficients.ts';
import { Equation } from '../equation.ts';
import type { AdjointForm, ReducedOutput } from '../reduced-model.ts';
import { formErrorBound } from '../steady/bounds.ts';
import { addScalars, widen } from '../steady/output.ts';
import { Correction } from './correction.ts';
import type { Stepper } from './stepper.ts';
import { StretchForm } from './stretch-form.ts';
import type { Subspace } from './subspace.ts';

/** One output after the stepper's last step. */
export class StepOutput {
  readonly value: Float64Array;
  readonly bound: Float64Array;
  plain = 0;
  readonly isLinear: boolean;
  private readonly constant: Terms;
  private readonly form?: StepForm;
  private inStretch?: StretchForm;

  constructor(
    private readonly stepper: Stepper,
    private readonly data: ReducedOutput,
  ) {
    const { table } = stepper.terms;
    this.constant = table.add(data.constant);
    this.form = data.form && new StepForm(stepper, data.form);
    this.isLinear = !data.form?.quadratic.coefficients.length;
    [this.value, this.bound] = [table.derivatives.jet(), table.derivatives.jet()];
  }

  /** What stands for a linear output's form while the state is in its subspace. */
  formIn(state: Subspace): StretchForm | undefined {
    const { form, stepper, data } = this;
    return form && (this.inStretch ??= new StretchForm(stepper, state, data.form!, form.linear));
  }

  /** It must follow every step of a run. */
  evaluate(bounded: boolean, form: StepForm | StretchForm | undefined = this.form): void {
    const { value, bound, stepper } = this;
    for (let d = 0; d < stepper.count; d++) {
      value[d] = bound[d] = 0;
      addScalars(this, this.constant, this.data.constant, d);
    }
    form?.addValue(value);
    this.plain = value[0];
    if (!bounded) return;
    form?.addBound(value, bound);
    for (let d = 0; d < stepper.count; d++) {
      bound[d] = widen(bound[d], Math.abs(value[d]) + (d === 0 ? Math.abs(this.plain) : 0));
    }
  }
}

/** ½ uᵀHu + lᵀu. Its derivatives, and its value if H is not zero, have bounds of first order. */
class StepForm {
  readonly linear: Terms;
  private readonly quadratic: Terms;
  private readonly products: readonly AffineProduct[];
  private readonly workspace: Workspace;
  private readonly quadraticNorm: Float64Array;
  private correction?: Correction;
  /** With no basis, its residual is the form's gradient l + H u. */
  private gradient?: Equation;

  constructor(
    private readonly stepper: Stepper,
    private readonly form: AdjointForm,
  ) {
    const { table } = stepper.terms;
    [this.linear, this.quadratic] = [table.add(form.linear), table.add(form.quadratic)];
    this.products = [
      new AffineProduct(form.linearOnState, this.linear, UNIT),
      new AffineProduct(form.quadraticOnState, this.quadratic, stepper.equation),
    ];
    this.workspace = new Workspace(this.products);
    for (const product of this.products) product.bind(this.workspace);
    this.quadraticNorm = table.derivatives.jet();
  }

  addValue(value: Float64Array): void {
    const { workspace, products } = this;
    const { count, equation, terms } = this.stepper;
    for (const product of products) product.forget();
    for (let b = 0; b < count; b++) {
      workspace.clearResult(equation.size);
      products[0].addTo(b, 1);
      products[1].addTo(b, 0.5);
      for (const { d, partner } of terms.table.derivatives.uses[b]) {
        if (d >= count) break;
        value[d] += dot(equation.coordinates[partner], workspace.result, equation.size);
      }
    }
  }

  addBound(value: Float64Array, bound: Float64Array): void {
    const { stepper, form, linear, quadratic, quadraticNorm } = this;
    const { count, equation, terms, error, model } = stepper;
    const isLinear = quadratic.count === 0;
    if (isLinear) {
      const correction = (this.correction ??= new Correction(stepper, form, linear));
      correction.advance();
      value[0] += correction.value;
      bound[0] += correction.bound;
      if (count === 1) return;
    }
    const coupling = { terms: quadratic, x: equation };
    this.gradient ??= new Equation(
      form.adjoint,
      { source: linear, operator: terms.operator, coupling },
      model,
    );
    this.gradient.solve(0, count);
    const { splits } = terms.table.derivatives;
    const jets = { adjointResidual: this.gradient.residual, quadraticNorm, stateError: error };
    for (let d = 0; d < count; d++) {
      quadraticNorm[d] = quadratic.weightedMagnitude(d, form.quadratic.norms);
      if (d === 0 && isLinear) continue;
      bound[d] +=
        formErrorBound(splits, d, jets) +
        productRule(splits[d], equation.magnitude, this.gradient.floor);
    }
  }
}
