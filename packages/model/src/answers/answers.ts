import { InputError, unknownName } from '@ritz/errors';
import type { Order } from '../online/derivatives.ts';
import { Evaluator } from '../online/evaluator.ts';
import type { Output } from '../online/output.ts';
import { modelSize, type FieldData, type ReducedModel } from '../reduced-model.ts';
import type {
  ErrorBoundAnswer,
  FieldAnswer,
  FieldQuery,
  GradientAnswer,
  GradientQuery,
  OptimizeAnswer,
  OptimizeRequest,
  OutputDerivatives,
  Point,
  Query,
  QueryOptions,
  SolveAnswer,
  SweepQuery,
  TargetFields,
} from '../schemas/index.ts';
import { withLists, type FieldArrays } from './field-arrays.ts';
import { fullState } from './field.ts';
import { describeFields } from './mesh-fields.ts';
import { optimize } from './optimize.ts';
import { derivative, finite, outputValue } from './output-value.ts';
import { byParameter, readPoint } from './point.ts';
import { aimAt, readTargets, type TargetPoints } from './targets.ts';

/**
 * Every online answer of one model. A request's shape must already match its schema; its names and
 * values are checked here, and refused with an InputError.
 */
export class Answers {
  private readonly evaluator: Evaluator;
  private readonly size: number;
  private toleranceMet: boolean | undefined;
  private targets: TargetFields | undefined;

  constructor(
    readonly id: string,
    readonly model: ReducedModel,
  ) {
    this.evaluator = new Evaluator(model);
    this.size = modelSize(model);
  }

  /** The point's values in the parameters' order. */
  checkPoint(point: Point, field = 'parameters'): number[] {
    return readPoint(this.model.parameters, point, field);
  }

  /** The basis size that a request's `size` means. */
  checkSize(size = this.size): number {
    if (size <= this.size) return size;
    throw new InputError(
      `size is ${size}, but the model's own is ${this.size}; ask for no more, or leave it out`,
    );
  }

  solve(query: Query): SolveAnswer {
    this.moveTo(this.checkPoint(query.parameters), query, 0);
    return this.answer(query, outputValue);
  }

  *sweep(query: SweepQuery): Generator<SolveAnswer> {
    this.checkSize(query.size);
    this.selectOutputs(query);
    const targets = readTargets(this.evaluator, query.targets);
    for (const [k, point] of query.points.entries()) {
      this.moveTo(this.checkPoint(point, `points[${k}]`), query, 0, targets);
      yield this.answer(query, outputValue);
    }
  }

  gradient(query: GradientQuery): GradientAnswer {
    const { parameters } = this.model;
    const { derivatives } = this.evaluator.state;
    this.moveTo(this.checkPoint(query.parameters), query, query.hessian ? 2 : 1);
    return this.answer(query, (output) => {
      const { value, bound, lower, upper } = outputValue(output);
      const gradient = byParameter(parameters, (i) => derivative(output, derivatives.first(i)));
      const result: OutputDerivatives = { value, bound, lower, upper, gradient };
      if (query.hessian) {
        result.hessian = byParameter(parameters, (i) =>
          byParameter(parameters, (j) => derivative(output, derivatives.second(i, j))),
        );
      }
      return result;
    });
  }

  errorBound(query: Query): ErrorBoundAnswer {
    const answer = this.solve(query);
    const { equation, stateResidual, stateError, alpha } = this.evaluator.state.solve();
    const state = { norm: finite(equation.norm()), bound: finite(stateError[0]) };
    return {
      ...answer,
      state: this.model.definite
        ? { ...state, energyBound: stateResidual[0] / Math.sqrt(alpha) }
        : state,
      residualNorm: stateResidual[0],
      stability: { lower: alpha, method: this.model.stability.method },
    };
  }

  field(query: FieldQuery, field: FieldData): FieldAnswer {
    return withLists(this.fieldArrays(query, field));
  }

  fieldArrays(query: FieldQuery, field: FieldData): FieldArrays {
    this.selectOutputs(query);
    const { model, size, guarantee, toleranceMet, state } = this.errorBound({
      ...query,
      outputs: [],
    });
    const point = this.checkPoint(query.parameters);
    const values = fullState(this.model, field, this.evaluator.state, point);
    const solution = { parameters: this.model.parameters, point, values, state };
    return {
      model,
      size,
      guarantee,
      ...(toleranceMet === undefined ? {} : { toleranceMet }),
      ...describeFields(query, solution, field),
    };
  }

  /** After `seconds` it answers with the best point so far. */
  optimize(request: OptimizeRequest, { seconds = Infinity } = {}): OptimizeAnswer {
    const size = this.checkSize(request.size);
    const targets = aimAt(this.evaluator, readTargets(this.evaluator, request.targets));
    return {
      model: this.id,
      size,
      guarantee: this.model.guarantee,
      ...(targets && { targets }),
      ...optimize(this.evaluator, request, { size, seconds }),
    };
  }

  private moveTo(
    point: readonly number[],
    { size, tolerance, targets }: QueryOptions,
    order: Order,
    targetPoints: TargetPoints = readTargets(this.evaluator, targets),
  ): void {
    const { state } = this.evaluator;
    let chosen = this.checkSize(size);
    this.toleranceMet = undefined;
    this.targets = aimAt(this.evaluator, targetPoints);
    if (tolerance !== undefined) {
      // A bound need not fall at every step, so the smallest size is found by trying each.
      state.moveTo(point, 0, 0);
      this.toleranceMet = false;
      for (let n = Math.min(1, chosen); n <= chosen && !this.toleranceMet; n++) {
        state.resize(n);
        this.toleranceMet = state.solve().stateError[0] <= tolerance * state.equation.norm();
        if (this.toleranceMet) chosen = n;
      }
    }
    state.moveTo(point, chosen, order);
  }

  private selectOutputs({ outputs }: QueryOptions): readonly Output[] {
    const all = this.evaluator.outputs;
    if (outputs === undefined) return all;
    return outputs.map((name) => {
      const output = all.find((candidate) => candidate.name === name);
      if (output !== undefined) return output;
      throw new InputError(
        `outputs: ${unknownName(
          'output',
          name,
          all.map((known) => known.name),
        )}`,
      );
    });
  }

  private answer<T>(
    query: QueryOptions,
    describe: (output: Output) => T,
  ): Omit<SolveAnswer, 'outputs'> & { outputs: Record<string, T> } {
    const outputs: Record<string, T> = {};
    for (const output of this.selectOutputs(query))
      outputs[output.name] = describe(output.evaluate());
    const answer: Omit<SolveAnswer, 'outputs'> & { outputs: Record<string, T> } = {
      model: this.id,
      size: this.evaluator.state.size,
      guarantee: this.model.guarantee,
      outputs,
    };
    if (this.targets !== undefined) answer.targets = this.targets;
    if (this.toleranceMet !== undefined) answer.toleranceMet = this.toleranceMet;
    return answer;
  }
}
