import type { Expression } from '@ritz/expression';
import {
  parseOutput,
  withExpressions,
  type BoundedOutput,
  type FieldQuery,
  type FieldSection,
  type ModelData,
  type Order,
  type Surrogate,
  type Targets,
} from '@ritz/model';
import { Composition } from './composition.ts';
import { dynamicsWith } from './dynamics.ts';

/** What a character of an expression costs, for each derivative. */
const WORK_OF_A_CHARACTER = 20;

/** Where the model was last moved to. Each move makes a new one. */
interface Place {
  readonly point: readonly number[];
  readonly order: Order;
}

/** A model of any kind, with further outputs that are expressions of its parameters and outputs. */
export class WithExpressions implements Surrogate {
  readonly parameters;
  readonly guarantee;
  readonly size;
  readonly outputs: readonly BoundedOutput[];
  readonly derivatives;
  readonly work;
  readonly dynamics;
  readonly cellAt;
  readonly expect;
  readonly scratchBytes;
  readonly boxes;
  readonly kinks;
  place: Place = { point: [], order: 0 };

  constructor(
    readonly inner: Surrogate,
    expressions: NonNullable<ModelData['expressions']>,
  ) {
    this.parameters = inner.parameters;
    this.guarantee = inner.guarantee;
    this.size = inner.size;
    this.derivatives = inner.derivatives;
    this.outputs = withExpressions(inner.outputs, expressions, ({ name, expression }, earlier) => {
      const read = parseOutput(expression, [...inner.parameters, ...earlier]);
      return new ExpressionOutput(name, read, this);
    });
    this.work = expressions.reduce(
      (total, { expression }) => total + WORK_OF_A_CHARACTER * expression.length,
      inner.work,
    );
    this.dynamics = inner.dynamics && dynamicsWith(inner, this.outputs);
    this.cellAt = inner.cellAt?.bind(inner);
    this.expect = inner.expect?.bind(inner);
    this.scratchBytes = inner.scratchBytes;
    this.boxes = inner.boxes;
    this.kinks = inner.kinks?.bind(inner);
  }

  readTargets(targets?: Targets): ReturnType<Surrogate['readTargets']> {
    return this.inner.readTargets(targets);
  }

  moveTo(point: readonly number[], size: number, order: Order): void {
    this.place = { point, order };
    this.inner.moveTo(point, size, order);
  }

  sizeFor(point: readonly number[], tolerance: number, most: number): number | undefined {
    return this.inner.sizeFor(point, tolerance, most);
  }

  describeState(): ReturnType<Surrogate['describeState']> {
    return this.inner.describeState();
  }

  describeFields(query: FieldQuery, data: FieldSection): ReturnType<Surrogate['describeFields']> {
    return this.inner.describeFields(query, data);
  }
}

class ExpressionOutput extends Composition implements BoundedOutput {
  private evaluated?: Place;

  constructor(
    readonly name: string,
    expression: Expression,
    private readonly model: WithExpressions,
  ) {
    super(expression, model.derivatives);
  }

  evaluate(): this {
    const { place, outputs } = this.model;
    if (this.evaluated === place) return this;
    const inputs = this.inputs.map((k) => outputs[k].evaluate());
    this.evaluated = place;
    return this.compose(place.point, inputs, place.order);
  }
}
