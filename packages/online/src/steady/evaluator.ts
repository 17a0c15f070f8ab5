import type { ReducedSystem } from '../reduced-model.ts';
import { Compliance } from './functional.ts';
import { Output } from './output.ts';
import { State } from './state.ts';

/**
 * Evaluates a reduced system, for training and for serving alike. Aim it, move its state to a point,
 * and evaluate the outputs that are wanted; their arrays are reused at the next point.
 */
export class Evaluator {
  readonly state: State;
  readonly outputs: readonly Output[];

  /** Its coefficients may have `extras` for variables, which are taken as 0. */
  constructor(system: ReducedSystem, extras?: readonly string[]) {
    this.state = new State(system, extras);
    const compliance = new Compliance(this.state);
    this.outputs = system.outputs.map((output) => new Output(this.state, compliance, output));
  }

  /** Sets each misfit's target, which stays until the next call. Undefined means its own. */
  aim(targetOf?: (output: string) => readonly number[] | undefined): void {
    for (const { name, misfit } of this.outputs) misfit?.aim(targetOf?.(name));
  }
}
