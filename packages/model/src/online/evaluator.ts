import type { ReducedSystem } from '../reduced-model.ts';
import { Compliance } from './functional.ts';
import { Output } from './output.ts';
import { State } from './state.ts';

/**
 * Evaluates a reduced system, for training and for serving alike. Move its state to a point, then
 * evaluate the outputs that are wanted; their arrays are reused at the next point.
 */
export class Evaluator {
  readonly state: State;
  readonly outputs: readonly Output[];

  constructor(system: ReducedSystem) {
    this.state = new State(system);
    const compliance = new Compliance(this.state);
    this.outputs = system.outputs.map((output) => new Output(this.state, compliance, output));
  }
}
