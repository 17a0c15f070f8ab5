import { UNDERFLOW } from '@ritz/expression';
import type { ReducedOutput, ScalarTerms } from '../reduced-model.ts';
import type { Terms } from '../coefficients.ts';
import { DualWeightedForm, type Compliance } from './functional.ts';
import { Misfit } from './misfit.ts';
import type { State } from './state.ts';

/** Covers the rounding of the bounds' own short formulas. */
const ROUND_UP = 1 + 2 ** -40;

/** One output at the state's point: its constant part, plus a form or a multiple of the compliance. */
export class Output {
  readonly name: string;
  readonly form?: DualWeightedForm;
  readonly misfit?: Misfit;
  readonly value: Float64Array;
  readonly bound: Float64Array;
  lower = 0;
  upper = 0;
  private readonly constant: Terms;
  readonly kappa?: Terms;

  constructor(
    private readonly state: State,
    private readonly compliance: Compliance,
    private readonly data: ReducedOutput,
  ) {
    this.name = data.name;
    if (data.target !== undefined) this.misfit = new Misfit(state, data.target);
    this.constant = state.table.add(data.constant, this.misfit?.slot);
    if (data.compliance !== undefined)
      this.kappa = state.table.add({ coefficients: [data.compliance] });
    if (data.form !== undefined) this.form = new DualWeightedForm(state, data.form, this.misfit);
    this.value = state.derivatives.jet();
    this.bound = state.derivatives.jet();
  }

  evaluate(): this {
    const { state, value, bound, kappa } = this;
    const form = this.form?.evaluate();
    let below = 0;
    let above = 0;
    for (let d = state.count - 1; d >= 0; d--) {
      value[d] = form ? form.value[d] : 0;
      bound[d] = form ? form.bound[d] : 0;
      addScalars(this, this.constant, this.data.constant, d);
      below = above = bound[d];
      if (kappa) this.addCompliance(kappa, d);
    }
    if (kappa) {
      // The compliance errs to one side, and κ's sign says which side that is for the output.
      const factor = state.table.values[kappa.start(0)];
      const doubt =
        state.table.errors[kappa.start(0)] *
        (Math.abs(this.compliance.value[0]) + this.compliance.bound[0]);
      const near = Math.min(
        bound[0],
        below + Math.abs(factor) * this.compliance.boundBelow() + doubt,
      );
      below = factor < 0 ? bound[0] : near;
      above = factor < 0 ? near : bound[0];
    }
    for (let d = 0; d < state.count; d++) bound[d] = widen(bound[d], value[d]);
    this.lower = value[0] - widen(below, value[0]);
    this.upper = value[0] + widen(above, value[0]);
    bound[0] = Math.max(value[0] - this.lower, this.upper - value[0]);
    return this;
  }

  private addCompliance(kappa: Terms, d: number): void {
    const { value, bound } = this.compliance.evaluate();
    const { values, errors, derivatives } = kappa.table;
    const split = derivatives.splits[d];
    for (let k = 0, last = split.length - 1; k <= last; k++) {
      const at = kappa.start(split[k]);
      const b = split[last - k];
      this.value[d] += values[at] * value[b];
      this.bound[d] +=
        Math.abs(values[at]) * bound[b] + errors[at] * (Math.abs(value[b]) + bound[b]);
    }
  }
}

/** So that `value ± bound` may be rounded. */
export function widen(bound: number, value: number): number {
  return ROUND_UP * bound + 2 * Number.EPSILON * Math.abs(value) + UNDERFLOW;
}

/** Adds derivative d of Σ coefficient · value to an output's jets. */
export function addScalars(
  { value, bound }: Pick<Output, 'value' | 'bound'>,
  terms: Terms,
  data: ScalarTerms,
  d: number,
): void {
  const { values, errors } = terms.table;
  for (let q = 0, at = terms.start(d); q < terms.count; q++, at++) {
    value[d] += values[at] * data.values[q];
    bound[d] += errors[at] * Math.abs(data.values[q]) + Number.EPSILON * Math.abs(value[d]);
  }
  bound[d] += terms.weightedMagnitude(d, data.allowance);
}
