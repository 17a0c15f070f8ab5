import { InputError } from '@ritz/errors';
import type { FieldQuery, Order, Surrogate, Targets } from '@ritz/model';
import { describeFields } from '../fields/mesh-fields.ts';
import { SteadySurrogate } from '../steady/surrogate.ts';
import { modalSize, type ModalField, type ModalModel } from './data.ts';
import { Frequency } from './frequency.ts';
import { Modes } from './modes.ts';
import { modeShape } from './shape.ts';

/** The reduced eigenproblem takes about so many times the cube of its order, at the cost of a product's operations. */
const WORK_OF_A_CUBE = 6;
const MODE_FIELD = /^mode([1-9]\d*)$/;

/** A steady model whose outputs include frequencies, and whose fields include mode shapes. */
export class ModalSurrogate implements Surrogate {
  readonly parameters;
  readonly guarantee;
  readonly size;
  readonly outputs;
  readonly derivatives;
  readonly work;
  readonly boxes;
  readonly kinks;
  private readonly steady: SteadySurrogate;
  private readonly modes: Modes;
  private readonly isLoaded: boolean;

  constructor(model: ModalModel) {
    const steady = (this.steady = new SteadySurrogate(model));
    const modes = (this.modes = new Modes(model));
    const { frequencies, equation } = model.modes;
    this.parameters = model.parameters;
    this.guarantee = model.guarantee;
    this.size = modalSize(model);
    this.outputs = steady.outputs.map((output) => {
      const own = frequencies.find(({ name }) => name === output.name);
      return own ? new Frequency(own.name, modes, own.mode - 1) : output;
    });
    this.derivatives = steady.derivatives;
    const residuals = modes.pencil.loads.length + 3 * modes.count;
    const ofResidual = equation.operator.factor.values.length / model.operator.norms.length;
    this.work = steady.work + WORK_OF_A_CUBE * equation.size ** 3 + 2 * residuals * ofResidual;
    const { boxes } = steady;
    this.boxes = boxes && {
      ...boxes,
      covers: (output: string) =>
        boxes.covers(output) && frequencies.every(({ name }) => name !== output),
    };
    this.kinks = () => [...steady.kinks(), ...modes.pencil.table.kinks()];
    this.isLoaded = model.load.coefficients.length > 0;
  }

  readTargets(targets?: Targets): ReturnType<Surrogate['readTargets']> {
    return this.steady.readTargets(targets);
  }

  moveTo(point: readonly number[], size: number, order: Order): void {
    this.steady.moveTo(point, size, order);
    this.modes.moveTo(point, size, order);
  }

  /** Each frequency's relative bound must meet the tolerance too. */
  sizeFor(point: readonly number[], tolerance: number, most: number): number | undefined {
    const { modes } = this;
    const least = this.isLoaded ? this.steady.sizeFor(point, tolerance, most) : 0;
    for (let n = Math.max(least ?? Infinity, Math.min(1, most)); n <= most; n++) {
      const { intervals } = modes.moveTo(point, n, 0).solve();
      if (intervals.every((_, j) => j === modes.count || modes.relativeBound(j) <= tolerance))
        return n;
    }
    return undefined;
  }

  describeState(): ReturnType<Surrogate['describeState']> {
    return this.steady.describeState();
  }

  describeFields(query: FieldQuery, data: ModalField): ReturnType<Surrogate['describeFields']> {
    const { modes, parameters } = this;
    const all = Array.from({ length: modes.count }, (_, j) => `mode${j + 1}`);
    const wanted = query.fields?.filter((name) => MODE_FIELD.test(name)) ?? all;
    // With no load every other field is zero, and is given only if it is asked for.
    const byDefault = this.isLoaded || data.lifting.length > 0 ? undefined : [];
    const others = query.fields?.filter((name) => !MODE_FIELD.test(name)) ?? byDefault;
    const answer = this.steady.describeFields({ ...query, fields: others }, data);
    // A structure's mode is shown as its displacement is.
    const like = data.mesh?.solid ? 'displacement' : 'state';
    const shapes = [...new Set(wanted)].map((name) => {
      if (!all.includes(name)) {
        throw new InputError(
          `fields: the model has no ${name}, since its modes end at ${all.at(-1)}; ` +
            'train it with an output for that frequency',
        );
      }
      const shape = modeShape(modes, all.indexOf(name), data.modes);
      const solution = { parameters, point: modes.pencil.point, ...shape };
      const { fields } = describeFields({ fields: [like], mesh: 'none' }, solution, data);
      return [name, fields[like]] as const;
    });
    return { ...answer, fields: { ...answer.fields, ...Object.fromEntries(shapes) } };
  }
}
