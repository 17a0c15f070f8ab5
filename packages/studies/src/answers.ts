import { InputError, unknownName } from '@ritz/errors';
import {
  answered,
  byParameter,
  derivative,
  MeshErrors,
  outputValue,
  readPoint,
  withLists,
  type BoundedOutput,
  type ErrorBoundAnswer,
  type FieldAnswer,
  type FieldArrays,
  type FieldQuery,
  type FieldSection,
  type GradientAnswer,
  type GradientQuery,
  type ModelData,
  type OptimizeAnswer,
  type OptimizeRequest,
  type Order,
  type OutputDerivatives,
  type OutputValue,
  type Point,
  type Query,
  type QueryOptions,
  type Run,
  type SolveAnswer,
  type Surrogate,
  type SweepQuery,
} from '@ritz/model';
import { Clock, type SearchContext } from './optimum/clock.ts';
import { optimize } from './optimum/optimize.ts';
import { OverRun } from './time/over-run.ts';
import { dynamicsOf, momentOf } from './time/schedule.ts';

/** So many points at a time are told to a model before it is asked about them. */
export const POINTS_AHEAD = 64;

type Answer<Value> = Omit<SolveAnswer, 'outputs'> & { outputs: Record<string, Value> };

/**
 * The answers of one model, of any kind. A request's shape must already match its schema; its names
 * and values are checked here, and refused with an InputError.
 */
export class Answers {
  readonly meshErrors?: MeshErrors;
  private readonly outputs: ReadonlyMap<string, BoundedOutput>;

  constructor(
    readonly id: string,
    readonly surrogate: Surrogate,
    private readonly details: ModelData['outputDetails'] = {},
    meshErrors?: ModelData['meshErrors'],
  ) {
    this.meshErrors = meshErrors && new MeshErrors(meshErrors, surrogate.parameters);
    this.outputs = new Map(surrogate.outputs.map((output) => [output.name, output]));
  }

  /** The point's values in the parameters' order. */
  checkPoint(point: Point, field = 'parameters'): number[] {
    return readPoint(this.surrogate.parameters, point, field);
  }

  /** The basis size that a request's `size` means. */
  checkSize(size = this.surrogate.size): number {
    if (size <= this.surrogate.size) return size;
    throw new InputError(
      `size is ${size}, but the model's own is ${this.surrogate.size}; ask for no more, or leave it out`,
    );
  }

  /** The outputs that a request's `outputs` means, each once. */
  checkOutputs(names?: readonly string[], field = 'outputs'): readonly BoundedOutput[] {
    if (names === undefined) return this.surrogate.outputs;
    return Array.from(new Set(names), (name) => {
      const output = this.outputs.get(name);
      if (output !== undefined) return output;
      throw new InputError(`${field}: ${unknownName('output', name, [...this.outputs.keys()])}`);
    });
  }

  /** Gives an output's answer its unit, if it has one. */
  withUnit<Value extends object>(name: string, value: Value): Value {
    const unit = this.details?.[name]?.unit;
    return unit ? Object.assign(value, { unit }) : value;
  }

  solve(query: Query): SolveAnswer {
    const point = this.checkPoint(query.parameters);
    return this.answerer(query, 0, outputValue)(point);
  }

  *sweep(query: SweepQuery): Generator<SolveAnswer> {
    const answerAt = this.answerer(query, 0, outputValue);
    const { points } = query;
    let ahead: (number[] | undefined)[] = [];
    for (let k = 0; k < points.length; k++) {
      if (k % POINTS_AHEAD === 0) {
        ahead = points.slice(k, k + POINTS_AHEAD).map((point) => this.pointIfGood(point));
        // With a tolerance, each point has a size of its own.
        if (query.tolerance === undefined)
          this.surrogate.expect?.(ahead.filter((point) => point !== undefined));
      }
      try {
        yield answerAt(ahead[k % POINTS_AHEAD] ?? this.checkPoint(points[k], `points[${k}]`));
      } catch (error) {
        if (!(query.markErrors && error instanceof InputError)) throw error;
        const { guarantee } = this.surrogate;
        yield { model: this.id, size: 0, guarantee, outputs: {}, error: error.message };
      }
    }
  }

  gradient({ run, ...query }: GradientQuery): GradientAnswer {
    if (run) return this.over(run).gradient(query);
    const { parameters, derivatives } = this.surrogate;
    const point = this.checkPoint(query.parameters);
    return this.answerer(query, query.hessian ? 2 : 1, (output) => {
      const own = outputValue(output);
      const gradient = byParameter(parameters, (i) => derivative(output, derivatives.first(i)));
      const result: OutputDerivatives = Object.assign(own, { gradient });
      if (query.hessian) {
        result.hessian = byParameter(parameters, (i) =>
          byParameter(parameters, (j) => derivative(output, derivatives.second(i, j))),
        );
      }
      return result;
    })(point);
  }

  errorBound(query: Query): ErrorBoundAnswer {
    return { ...this.solve(query), ...this.surrogate.describeState() };
  }

  field(query: FieldQuery, data: FieldSection): FieldAnswer {
    return withLists(this.fieldArrays(query, data));
  }

  /** The cell whose part of the field section a query needs. */
  cellOf({ parameters = {}, state }: FieldQuery): number {
    if (this.surrogate.cellAt === undefined) return 0;
    const point = state === undefined ? this.checkPoint(parameters) : momentOf(this, state).point;
    return this.surrogate.cellAt(point);
  }

  fieldArrays(query: FieldQuery, data: FieldSection): FieldArrays {
    this.checkOutputs(query.outputs);
    const { parameters, state } = query;
    if (state !== undefined) {
      if (parameters || query.size || query.tolerance) {
        throw new InputError('state: it has its own parameters and size; leave those out');
      }
      const [dynamics, moment] = [dynamicsOf(this), momentOf(this, state)];
      const { guarantee } = this.surrogate;
      return {
        model: this.id,
        size: moment.size,
        guarantee,
        ...dynamics.fieldsAt(moment, query, data),
      };
    }
    const { model, size, guarantee, toleranceMet } = this.solve({
      ...query,
      parameters: parameters ?? {},
      outputs: [],
    });
    return {
      model,
      size,
      guarantee,
      ...(toleranceMet === undefined ? {} : { toleranceMet }),
      ...this.surrogate.describeFields(query, data),
    };
  }

  /** After `seconds` it answers with the best point so far. */
  optimize({ run, ...request }: OptimizeRequest, context: SearchContext = {}): OptimizeAnswer {
    if (run) return this.over(run).optimize(request, context);
    const { id, surrogate } = this;
    const size = this.checkSize(request.size);
    const targets = surrogate.readTargets(request.targets)();
    const found = optimize(surrogate, request, size, new Clock(context));
    for (const { parameters, outputs, objective } of [found, ...found.minima]) {
      this.meshErrors?.addTo(outputs, this.checkPoint(parameters), request.targets);
      // An objective that is just an output has that output's error.
      const { meshError } =
        Object.values(outputs).find((own) => own.value === objective.value) ?? {};
      if (meshError !== undefined) objective.meshError = meshError;
    }
    return {
      model: id,
      size,
      ...(targets && { targets }),
      ...found,
    };
  }

  /** A bad point is refused when its turn comes. */
  private pointIfGood(point: Point): number[] | undefined {
    try {
      return this.checkPoint(point);
    } catch {
      return undefined;
    }
  }

  private over(run: Run): Answers {
    return new Answers(this.id, new OverRun(this, run));
  }

  /** Checks a query's options once, and gives what answers it at a point. */
  private answerer<Value extends OutputValue>(
    options: QueryOptions,
    order: Order,
    describe: (output: BoundedOutput) => Value,
  ): (point: readonly number[]) => Answer<Value> {
    const { id, surrogate } = this;
    const { tolerance } = options;
    const aim = surrogate.readTargets(options.targets);
    const most = this.checkSize(options.size);
    const wanted = this.checkOutputs(options.outputs);
    const withUnit = (output: BoundedOutput): Value => this.withUnit(output.name, describe(output));
    return (point) => {
      const targets = aim();
      const enough = tolerance === undefined ? most : surrogate.sizeFor(point, tolerance, most);
      const size = enough ?? most;
      surrogate.moveTo(point, size, order);
      const { outputs, unanswered } = answered(wanted, withUnit);
      this.meshErrors?.addTo(outputs, point, options.targets);
      const answer: Answer<Value> = { model: id, size, guarantee: surrogate.guarantee, outputs };
      if (unanswered !== undefined) answer.unanswered = unanswered;
      if (targets !== undefined) answer.targets = targets;
      if (tolerance !== undefined) answer.toleranceMet = enough !== undefined;
      return answer;
    };
  }
}
