import { InputError } from '@ritz/errors';
import {
  bytesIn,
  finite,
  type BoundedOutput,
  type FieldQuery,
  type Order,
  type Surrogate,
  type Targets,
} from '@ritz/model';
import { HIERARCHICAL, type NonlinearField, type NonlinearModel } from './data.ts';
import { dynamicsOf, fillJets } from './dynamics.ts';
import { NotConverged, ReducedEquations } from './equations.ts';
import { fieldsOf } from './fields.ts';
import { Solution } from './solution.ts';

/** A query goes through the tables about so many times, beside once for each function of the basis. */
const PASSES = 30;

export class NonlinearSurrogate implements Surrogate {
  readonly parameters;
  readonly guarantee;
  readonly size;
  readonly outputs: readonly BoundedOutput[];
  readonly derivatives;
  readonly work;
  readonly dynamics;
  readonly kinks;
  private readonly system: ReducedEquations;
  private solution?: Solution;

  constructor(model: NonlinearModel) {
    this.system = new ReducedEquations(model);
    this.parameters = model.parameters;
    this.guarantee = model.guarantee;
    this.size = model.size;
    this.derivatives = this.system.ground.derivatives;
    this.kinks = () => this.system.ground.kinks;
    this.work = ((PASSES + model.basis) * bytesIn(model)) / 16;
    this.dynamics = model.time && dynamicsOf(model, this.system);
    this.outputs = model.outputs.map(({ name, extreme }, k) => {
      const [value, bound] = [this.derivatives.jet(), this.derivatives.jet()];
      const output = {
        ...{ name, value, bound, lower: 0, upper: 0 },
        ...(extreme && { locate: () => ({ at: this.solution!.own.places[k]! }) }),
        evaluate: () => {
          fillJets(this.solution!, k, output);
          [output.lower, output.upper] = [value[0] - bound[0], value[0] + bound[0]];
          return output;
        },
      };
      return output;
    });
  }

  readTargets(targets: Targets = {}): ReturnType<Surrogate['readTargets']> {
    if (Object.keys(targets).length > 0)
      throw new InputError(
        'targets: this model has no misfit to a parameter point; leave them out',
      );
    return () => undefined;
  }

  moveTo(point: readonly number[], size: number, order: Order): void {
    this.solution = new Solution(this.system, [...point], Math.min(size, this.size), order);
  }

  sizeFor(point: readonly number[], tolerance: number, most: number): number | undefined {
    for (let n = Math.min(1, most); n <= most; n++) {
      try {
        this.moveTo(point, n, 0);
        const { norm, bound } = this.describeState().state;
        if (bound <= tolerance * norm) return n;
      } catch (error) {
        if (n === most || !(error instanceof NotConverged)) throw error;
      }
    }
    return undefined;
  }

  describeState(): ReturnType<Surrogate['describeState']> {
    const solution = this.solution!;
    const { own, stateError, residualNorm } = solution;
    return {
      state: { norm: finite(this.system.norm(own.coordinates[0])), bound: finite(stateError) },
      residualNorm,
      stability: { lower: solution.stability(), method: HIERARCHICAL },
    };
  }

  describeFields(query: FieldQuery, data: NonlinearField): ReturnType<Surrogate['describeFields']> {
    const { system, solution } = this;
    return fieldsOf(
      query,
      data,
      system,
      system.ground.point,
      solution!.own.coordinates[0],
      solution!.stateError,
    );
  }
}
