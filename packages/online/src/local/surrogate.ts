import {
  bytesIn,
  pointInStep,
  readPoint,
  type BoundedOutput,
  type BoxBounds,
  type Dynamics,
  type FieldQuery,
  type FieldSection,
  type ModelKind,
  type Order,
  type Surrogate,
  type TargetFields,
  type Targets,
} from '@ritz/model';
import { cellsOf, fieldOf, type Cells, type LocalModel } from './data.ts';

/** Passes each query on to the model of its point's cell. A cell is opened when it is first asked. */
export class LocalSurrogate implements Surrogate {
  readonly parameters;
  readonly guarantee;
  readonly size;
  readonly outputs;
  readonly derivatives;
  readonly work;
  readonly dynamics;
  readonly boxes;
  readonly kinks;
  /** The cell that was last moved to. */
  current: Surrogate;
  private cell: number;
  private readonly cells: Cells;
  private readonly opened: Surrogate[] = [];
  /** The request whose targets are in force, and the one that each cell was last aimed for. */
  private request: { readonly targets?: Targets } = {};
  private readonly aimed: (object | undefined)[] = [];

  constructor(
    model: LocalModel,
    private readonly kind: ModelKind,
  ) {
    const { models } = (this.cells = cellsOf(model));
    const sizes = models.map(bytesIn);
    this.cell = sizes.indexOf(Math.max(...sizes));
    const largest = (this.current = this.open(this.cell));
    this.parameters = model.parameters;
    this.guarantee = model.guarantee;
    this.size = Math.max(...models.map((cell) => kind.describe(cell).size));
    this.outputs = largest.outputs.map(({ name }, k) => new CellOutput(this, name, k));
    this.derivatives = largest.derivatives;
    this.work = largest.work;
    this.kinks = largest.kinks?.bind(largest);
    this.dynamics = largest.dynamics && this.dynamicsLike(largest.dynamics);
    this.boxes = largest.boxes && this.boxesLike(largest.boxes);
  }

  cellAt(point: readonly number[]): number {
    return this.cells.tree.cellAt(point);
  }

  readTargets(targets?: Targets): ReturnType<Surrogate['readTargets']> {
    this.current.readTargets(targets);
    const request = targets ? { targets } : NO_TARGETS;
    let fields: TargetFields | undefined;
    return () => {
      this.request = request;
      return targets && (fields ??= this.describeTargets(targets));
    };
  }

  moveTo(point: readonly number[], size: number, order: Order): void {
    const cell = this.enter(point);
    cell.moveTo(point, Math.min(size, cell.size), order);
  }

  sizeFor(point: readonly number[], tolerance: number, most: number): number | undefined {
    const cell = this.enter(point);
    return cell.sizeFor(point, tolerance, Math.min(most, cell.size));
  }

  describeState(): ReturnType<Surrogate['describeState']> {
    return this.current.describeState();
  }

  describeFields(query: FieldQuery, data: FieldSection): ReturnType<Surrogate['describeFields']> {
    return this.current.describeFields(query, fieldOf(data, this.cell));
  }

  private open(cell: number): Surrogate {
    return (this.opened[cell] ??= this.kind.open(this.cells.models[cell]));
  }

  private enter(point: readonly number[]): Surrogate {
    const { aimed, request } = this;
    const cell = (this.cell = this.cellAt(point));
    this.current = this.open(cell);
    if (aimed[cell] !== request) {
      aimed[cell] = undefined;
      this.current.readTargets(request.targets)();
      aimed[cell] = request;
    }
    return this.current;
  }

  /** Each target's field is described by its own cell, which knows it best. */
  private describeTargets(targets: Targets): TargetFields {
    const entries = Object.entries(targets).map(([name, point]) => {
      const cell = this.cellAt(readPoint(this.parameters, point, `targets.${name}`));
      this.aimed[cell] = undefined;
      return [name, this.open(cell).readTargets({ [name]: point })()![name]] as const;
    });
    return Object.fromEntries(entries);
  }

  /** A cell's bounds hold on its faces too, so the one that has a box's lowest corner serves. */
  private boxesLike(any: BoxBounds): BoxBounds {
    const { tree } = this.cells;
    return {
      covers: (output) => any.covers(output),
      seamIn: (sides) => tree.cutIn(sides),
      over: (box, size) => {
        const cell = this.enter(box.sides.map(({ lower }) => lower));
        if (cell.boxes === undefined || tree.cutIn(box.sides)) return () => box.between();
        return cell.boxes.over(box, Math.min(size, cell.size));
      },
    };
  }

  /** No cut is along a signal, so a run never leaves the cell of its first step. */
  private dynamicsLike(any: Dynamics): Dynamics {
    const at = (point: readonly number[]): Dynamics => this.open(this.cellAt(point)).dynamics!;
    return {
      step: any.step,
      signals: any.signals,
      run: (schedule, how, visit) => {
        at(pointInStep(schedule, 0)).run(schedule, how, visit);
      },
      fieldsAt: (moment, query, data) =>
        at(moment.point).fieldsAt(moment, query, fieldOf(data, this.cellAt(moment.point))),
      affineInputs: (open, point) => at(point).affineInputs(open, point),
      recurrence: (request) => at(request.point).recurrence(request),
      linearise: (point, size) => at(point).linearise(point, size),
    };
  }
}

const NO_TARGETS = {};

/** An output of whichever cell was last moved to. */
class CellOutput implements BoundedOutput {
  readonly locate: BoundedOutput['locate'];
  readonly leads: BoundedOutput['leads'];
  private own: BoundedOutput;

  constructor(
    private readonly model: LocalSurrogate,
    readonly name: string,
    private readonly place: number,
  ) {
    this.own = model.current.outputs[place];
    this.locate = this.own.locate && (() => this.own.locate!());
    this.leads = this.own.leads && (() => this.own.leads!());
  }

  get value(): Float64Array {
    return this.own.value;
  }

  get bound(): Float64Array {
    return this.own.bound;
  }

  get fault(): string | undefined {
    return this.own.fault;
  }

  get lower(): number {
    return this.own.lower;
  }

  get upper(): number {
    return this.own.upper;
  }

  evaluate(): this {
    this.own = this.model.current.outputs[this.place].evaluate();
    return this;
  }
}
