import { InputError } from '@ritz/errors';
import {
  withExpressions,
  type Moment,
  type Schedule,
  type Stepping,
  type StepResult,
} from '@ritz/model';
import type { StoredExtreme } from '../extremes/data.ts';
import { StepExtreme } from '../extremes/outputs.ts';
import type { TransientModel } from './data.ts';
import { StepOutput } from './step-output.ts';
import { Stepper } from './stepper.ts';
import { Subspace } from './subspace.ts';

/** Fewer steps with the same matrices do not repay the search for their directions. */
const SHORTEST_STRETCH = 16;

/** A run as far as it has come. */
interface Progress {
  readonly schedule: Schedule;
  readonly bounded: boolean;
  readonly outputs: readonly (StepOutput | StepExtreme)[];
  /** The parameters' values before the first step, as `StepTerms.set` takes them. */
  readonly before?: readonly (number | undefined)[];
  readonly visit: (k: number, result: StepResult) => void;
}

/** Takes a model through a run: step by step, or in a subspace where the matrices stay the same for long. */
export class Runner {
  private readonly stepper: Stepper;
  private readonly outputs: Progress['outputs'];
  private subspace?: Subspace;

  constructor(private readonly model: TransientModel) {
    this.stepper = new Stepper(model);
    this.outputs = withExpressions<StepOutput | StepExtreme, StoredExtreme>(
      model.outputs.map((output) => new StepOutput(this.stepper, output)),
      model.extremes,
      (data) => new StepExtreme(data, this.stepper),
    );
  }

  run(schedule: Schedule, how: Stepping, visit: Progress['visit']): void {
    const { stepper, model } = this;
    const { steps, values, moment, from } = schedule;
    const outputs = how.outputs.map((k) => this.outputs[k]);
    stepper.begin(how.size, how.order, how.bounded);
    if (moment) stepper.resume(moment);
    else if (from)
      stepper.settle(
        pointAt(schedule, 0).map((value, i) => from[i] ?? value),
        from,
      );
    // The shape and the mass never change, so their parameters always keep their values.
    const before =
      moment?.point.map((value, i) => (model.time.fixed.includes(i) ? undefined : value)) ?? from;
    const progress = { schedule, bounded: how.bounded, outputs, before, visit };
    const mayShrink = how.order === 0 && !how.smooth && outputs.every(({ isLinear }) => isLinear);
    const ofMatrices = [steps, ...listsAmong(stepper.terms.ofMatrices.map((i) => values[i]))];
    for (let first = 0, end = 1; first < steps.length; first = end++) {
      while (end < steps.length && !changesAt(ofMatrices, end)) end++;
      if (!mayShrink || end - first < SHORTEST_STRETCH) {
        this.stepWholly(progress, first, end);
        continue;
      }
      // A state from a larger basis is in no subspace of this one.
      if (stepper.equation.size > stepper.lengthOf(model.state))
        this.stepWholly(progress, first, ++first);
      this.stepInSubspace(progress, first, end);
    }
  }

  private stepWholly(progress: Progress, first: number, end: number): void {
    const { stepper } = this;
    const { schedule, outputs, bounded } = progress;
    let k = first;
    const result = { outputs, moment: () => stepper.moment(schedule.times[k]) };
    for (; k < end; k++) {
      stepper.advance(pointAt(schedule, k), schedule.steps[k], valuesBefore(progress, k));
      for (const output of outputs) output.evaluate(bounded);
      report(progress, k, result);
    }
  }

  private stepInSubspace(progress: Progress, first: number, end: number): void {
    const { stepper, model } = this;
    const { schedule, outputs, bounded } = progress;
    const { equation } = stepper;
    const subspace = (this.subspace ??= new Subspace(stepper, model.state, stepper.terms.load));
    const lists = listsAmong(schedule.values);
    const moveTo = (k: number): void =>
      stepper.moveTo(pointAt(schedule, k), schedule.steps[k], valuesBefore(progress, k));
    const store = (): void => stepper.replace(subspace.expand(), subspace.rounding());

    moveTo(first);
    subspace.open(bounded);
    if (equation.size > 0) {
      subspace.startAt(equation.coordinates[0], equation.size);
      stepper.allowFor(subspace.rounding());
    }
    const forms = outputs.map((own) =>
      own instanceof StepOutput ? own.formIn(subspace) : undefined,
    );
    for (const form of forms) form?.open(end - first, bounded);
    let k = first;
    const moment = (): Moment => {
      store();
      return stepper.moment(schedule.times[k]);
    };
    const result = { outputs, moment };
    const residual = new Float64Array(1);
    for (; k < end; k++) {
      // A load depends on the parameters in this step and in the one before it.
      if (k < first + 2 || changesAt(lists, k) || changesAt(lists, k - 1)) {
        if (k > first) moveTo(k);
        subspace.setLoad(true);
        for (const form of forms) form?.setLoad();
      }
      subspace.step();
      if (bounded) {
        residual[0] = subspace.residual.bound;
        stepper.boundErrors(residual);
      }
      for (let j = 0; j < outputs.length; j++) {
        const output = outputs[j];
        if (output instanceof StepOutput) output.evaluate(bounded, forms[j]);
        else output.evaluateIn(subspace, bounded);
      }
      report(progress, k, result);
    }
    store();
  }
}

function report({ outputs, bounded, visit }: Progress, k: number, result: StepResult): void {
  for (let j = 0; bounded && j < outputs.length; j++) {
    if (outputs[j].bound[0] < Infinity) continue;
    throw new InputError(
      `no bound can be given for step ${k + 1}, which overflows double precision; rescale the problem`,
    );
  }
  visit(k, result);
}

function pointAt({ values }: Schedule, k: number): number[] {
  return values.map((own) => (typeof own === 'number' ? own : own[k]));
}

function valuesBefore({ schedule, before }: Progress, k: number): Progress['before'] {
  if (k === 0) return before;
  return schedule.values.map((own) => (typeof own === 'number' ? undefined : own[k - 1]));
}

function listsAmong(values: Schedule['values']): (readonly number[])[] {
  return values.filter((own) => typeof own !== 'number');
}

function changesAt(lists: readonly (readonly number[])[], k: number): boolean {
  for (const list of lists) if (list[k] !== list[k - 1]) return true;
  return false;
}
