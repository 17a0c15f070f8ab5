import { InputError } from '@ritz/errors';
import type { BoundedOutput } from '@ritz/model';
import { widen } from '../steady/output.ts';
import { ROUND_UP } from './bounds.ts';
import type { Modes } from './modes.ts';
import { Slopes } from './slopes.ts';

const NO_HESSIAN =
  'its mode cannot be told from the next one here, and a frequency has no Hessian where two modes meet';

export function frequencyOf(value: number): number {
  return 1 / (2 * Math.PI * Math.sqrt(value));
}

/** The frequency of mode j, counted from 0. It is 1 / (2π √ν), and so are its derivatives by the chain rule. */
export class Frequency implements BoundedOutput {
  readonly value: Float64Array;
  readonly bound: Float64Array;
  lower = 0;
  upper = 0;
  fault?: string;

  constructor(
    readonly name: string,
    private readonly modes: Modes,
    private readonly j: number,
  ) {
    this.value = modes.pencil.derivatives.jet();
    this.bound = modes.pencil.derivatives.jet();
  }

  evaluate(): this {
    this.fault = undefined;
    try {
      this.enclose();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.value.fill(NaN);
      this.bound.fill(Infinity);
      [this.lower, this.upper, this.fault] = [0, Infinity, error.message];
    }
    return this;
  }

  leads(): number[] {
    return this.modes.gaps(this.j);
  }

  private enclose(): void {
    const { modes, j, value, bound } = this;
    const { lower, upper } = modes.solve().interval(j);
    value[0] = frequencyOf(modes.pairs[j].value);
    this.lower = frequencyOf(upper) / ROUND_UP;
    this.upper = frequencyOf(lower) * ROUND_UP;
    bound[0] = ROUND_UP * Math.max(value[0] - this.lower, this.upper - value[0]);
    if (modes.order > 0) this.differentiate();
  }

  private differentiate(): void {
    const { modes, j, value, bound } = this;
    const { derivatives } = modes.pencil;
    const theta = modes.pairs[j].value;
    const { lower, upper } = modes.interval(j);
    // Adds factor · f · part · (θ/ν)^power to derivative d, for a part that is relative to θ.
    const add = (d: number, factor: number, power: number, part: number, error: number): void => {
      const most = ROUND_UP * (theta / lower) ** power;
      const spread = Math.max(most - 1, ROUND_UP - (theta / upper) ** power);
      value[d] += factor * value[0] * part;
      bound[d] += Math.abs(factor) * value[0] * (most * error + spread * Math.abs(part));
    };
    const count = derivatives.count(modes.order);
    for (const jet of [value, bound]) jet.fill(0, 1, count);
    const slopes = new Slopes(modes, j);
    const firsts = Array.from({ length: derivatives.parameters }, (_, i) =>
      slopes.first(derivatives.first(i)),
    );
    firsts.forEach((a, i) => {
      const [x, ofX] = [a.value / theta, a.bound / theta];
      add(a.d, -1 / 2, 3 / 2, x, ofX);
      for (let k = 0; k <= i && modes.order > 1; k++) {
        const d = derivatives.second(i, k);
        const [y, ofY] = [firsts[k].value / theta, firsts[k].bound / theta];
        const second = slopes.second(a, firsts[k], d);
        if (second.bound === Infinity) this.fault = NO_HESSIAN;
        add(d, -1 / 2, 3 / 2, second.value / theta, second.bound / theta);
        add(d, 3 / 4, 5 / 2, x * y, Math.abs(x) * ofY + ofX * (Math.abs(y) + ofY));
      }
    });
    for (let d = 1; d < count; d++) bound[d] = widen(bound[d], value[d]);
  }
}
