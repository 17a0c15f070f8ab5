import { InputError } from '@ritz/errors';
import type { Dynamics, FieldQuery, Moment, Place, StepResult } from '@ritz/model';
import type { NonlinearField, NonlinearModel } from './data.ts';
import type { ReducedEquations } from './equations.ts';
import type { Estimated } from './estimate.ts';
import { fieldsOf } from './fields.ts';
import { numbersOf, pointInStep, readNumbers, stepThrough } from './run.ts';

export function signalsOf({ parameters, time }: NonlinearModel): boolean[] {
  return parameters.map((_, k) => !time!.fixed.includes(k));
}

function refuse(what: string): never {
  throw new InputError(`this model is nonlinear, so it has no ${what}; use simulate`);
}

export function dynamicsOf(model: NonlinearModel, system: ReducedEquations): Dynamics {
  return {
    step: model.time!.step,
    signals: signalsOf(model),
    run(schedule, how, visit) {
      const { derivatives } = system.ground;
      const places: Place[] = [];
      const outputs = how.outputs.map((output, j) => ({
        ...{ value: derivatives.jet(), bound: derivatives.jet(), plain: 0 },
        ...(model.outputs[output].extreme && { locate: () => places[j] }),
      }));
      const size = Math.min(how.size, model.size);
      let k = 0;
      for (const state of stepThrough(system, schedule, { ...how, size })) {
        how.outputs.forEach((output, j) => {
          outputs[j].plain = fillJets(state, output, outputs[j]);
          const at = state.own.places[output];
          if (at && String(at) !== String(places[j]?.at)) places[j] = { at };
        });
        const [time, point] = [schedule.times[k], pointInStep(schedule, k)];
        visit(k++, { outputs, moment: () => ({ time, point, size, numbers: numbersOf(state) }) });
      }
    },
    fieldsAt({ point, numbers }: Moment, query: FieldQuery, data: NonlinearField) {
      const { own, stateError } = readNumbers(system, numbers);
      return fieldsOf(query, data, system, point, own, stateError);
    },
    affineInputs: () => refuse('FMU'),
    recurrence: () => refuse('FMU'),
    linearise: () => refuse('state space'),
  };
}

/** Gives the value. */
export function fillJets(
  { own, errors }: Estimated,
  output: number,
  { value, bound }: Pick<StepResult['outputs'][number], 'value' | 'bound'>,
): number {
  own.outputs.forEach((values, d) => ([value[d], bound[d]] = [values[output], errors[d][output]]));
  return value[0];
}
