// A maximum or minimum as an output: of the steady state, and of a run's last step.
import { Program } from '@ritz/expression';
import { bytesIn, type BoundedOutput } from '@ritz/model';
import { parseAllStored } from '../coefficients.ts';
import type { State } from '../steady/state.ts';
import type { Stepper } from '../transient/stepper.ts';
import type { Subspace } from '../transient/subspace.ts';
import type { StoredExtreme } from './data.ts';
import { Extreme } from './extreme.ts';

/** A search mostly reads a smaller share of the rows than this. In a uniform field it reads all. */
const SHARE_READ = 1 / 8;

export function workOf(extremes: readonly StoredExtreme[] = []): number {
  return (SHARE_READ * bytesIn(extremes)) / 8;
}

export class SteadyExtreme extends Extreme implements BoundedOutput {
  private move = -1;
  private readonly perEnergy?: Program;

  constructor(
    data: StoredExtreme,
    private readonly state: State,
  ) {
    super(data, state.system, state.derivatives);
    const { parameters, stability } = state.system;
    // Only this method's α holds for the exact energy, as well as for the assembled one.
    if (data.perEnergy === undefined || stability.method !== 'korn') return;
    const expressions = parseAllStored([data.perEnergy], parameters);
    this.perEnergy = new Program(expressions, parameters.length, state.table.looseness);
  }

  evaluate(): this {
    const { point, order, equation, stateError, move } = this.state.solve();
    if (move !== this.move) this.find(point, order, equation, stateError, this.cap());
    this.move = move;
    return this;
  }

  private cap(): number {
    const { perEnergy, state } = this;
    if (perEnergy === undefined) return Infinity;
    perEnergy.run(state.point);
    const energyError = state.stateResidual[0] / Math.sqrt(state.alpha);
    return (perEnergy.values[0] + perEnergy.errors[0]) * energyError || Infinity;
  }
}

export class StepExtreme extends Extreme {
  plain = 0;
  /** It needs no more of a step than its state. */
  readonly isLinear = true;
  private readonly expanded = { size: 0, coordinates: [new Float64Array()] as Float64Array[] };
  private readonly error: Float64Array;

  constructor(
    data: StoredExtreme,
    private readonly stepper: Stepper,
  ) {
    const { derivatives } = stepper.terms.table;
    super(data, stepper.model, derivatives);
    this.error = derivatives.jet();
  }

  evaluate(): void {
    const { point, order, equation, error } = this.stepper;
    this.find(point, order, equation, error);
    this.plain = this.value[0];
  }

  /** While the state is in a subspace. */
  evaluateIn(subspace: Subspace, bounded: boolean): void {
    const { stepper, expanded, error } = this;
    expanded.size = (expanded.coordinates[0] = subspace.expand()).length;
    error[0] = bounded ? stepper.error[0] + subspace.rounding() : 0;
    this.find(stepper.point, 0, expanded, error);
    this.plain = this.value[0];
  }
}
