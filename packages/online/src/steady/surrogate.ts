import {
  bytesIn,
  finite,
  withExpressions,
  type BoundedOutput,
  type FieldQuery,
  type Order,
  type Surrogate,
  type Targets,
} from '@ritz/model';
import { steadyBoxes } from '../box/steady.ts';
import type { StoredExtreme } from '../extremes/data.ts';
import { SteadyExtreme, workOf } from '../extremes/outputs.ts';
import { fullState } from '../fields/full-state.ts';
import { describeWithResponses } from '../fields/response-fields.ts';
import { modelSize, type FieldData, type ReducedModel } from '../reduced-model.ts';
import { Evaluator } from './evaluator.ts';
import { aimAt, readTargets } from './targets.ts';

/** What an output or a coefficient costs beside the products with its arrays. */
const WORK_OF_A_PART = 200;

export class SteadySurrogate implements Surrogate {
  readonly parameters;
  readonly guarantee;
  readonly size;
  readonly outputs: readonly BoundedOutput[];
  readonly derivatives;
  readonly work;
  readonly scratchBytes;
  readonly boxes;
  readonly kinks;
  protected readonly evaluator: Evaluator;
  private point: readonly number[] = [];

  constructor(
    private readonly model: ReducedModel,
    extras?: readonly string[],
  ) {
    const { outputs, state } = (this.evaluator = new Evaluator(model, extras));
    this.parameters = model.parameters;
    this.guarantee = model.guarantee;
    this.size = modelSize(model);
    this.outputs = withExpressions<BoundedOutput, StoredExtreme>(
      outputs,
      model.extremes,
      (data) => new SteadyExtreme(data, state),
    );
    this.derivatives = state.derivatives;
    this.boxes = steadyBoxes(this.evaluator, extras);
    this.kinks = () => state.table.kinks();
    this.work =
      bytesIn({ ...model, extremes: [] }) / 8 +
      workOf(model.extremes) +
      WORK_OF_A_PART * (outputs.length + state.table.length);
    this.scratchBytes = outputs.reduce(
      (bytes, { form }) => bytes + (form?.adjoint.workspace.scratchBytes ?? 0),
      state.equation.workspace.scratchBytes,
    );
  }

  readTargets(targets?: Targets): ReturnType<Surrogate['readTargets']> {
    const points = readTargets(this.evaluator, targets);
    return () => aimAt(this.evaluator, points);
  }

  expect(points: readonly (readonly number[])[]): void {
    const { equation, table } = this.evaluator.state;
    if (equation.batch) table.upcoming.expect(points);
  }

  moveTo(point: readonly number[], size: number, order: Order): void {
    this.point = point;
    this.evaluator.state.moveTo(point, size, order);
  }

  sizeFor(point: readonly number[], tolerance: number, most: number): number | undefined {
    const { state } = this.evaluator;
    state.moveTo(point, 0, 0);
    // A bound need not fall at every step, so each size is tried.
    for (let n = Math.min(1, most); n <= most; n++) {
      state.resize(n);
      if (state.solve().errorToMeet() <= tolerance * state.equation.norm()) return n;
    }
    return undefined;
  }

  describeState(): ReturnType<Surrogate['describeState']> {
    const { equation, stateResidual, stateError, alpha } = this.evaluator.state.solve();
    const state = { norm: finite(equation.norm()), bound: finite(stateError[0]) };
    return {
      state: this.model.definite
        ? { ...state, energyBound: stateResidual[0] / Math.sqrt(alpha) }
        : state,
      residualNorm: stateResidual[0],
      stability: { lower: alpha, method: this.model.stability.method },
    };
  }

  describeFields(query: FieldQuery, data: FieldData): ReturnType<Surrogate['describeFields']> {
    const { parameters, point } = this;
    const { state } = this.describeState();
    const { coordinates, size } = this.evaluator.state.equation;
    const full = fullState(this.model, data, coordinates[0].subarray(0, size), point);
    const blockErrors = this.evaluator.state.blocks?.errors[0];
    const { stability, stateResidual } = this.evaluator.state;
    const strainBound = stability.staged && stability.staged.energyFactor * stateResidual[0];
    const heatBound = stability.staged && stability.staged.driverFactor * stateResidual[0];
    const solution = { parameters, point, ...full, state, blockErrors, strainBound, heatBound };
    return describeWithResponses(query, solution, data, this.model, this.evaluator);
  }
}
