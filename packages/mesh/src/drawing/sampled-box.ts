import { FieldError, type FieldPath } from '@ritz/errors';
import {
  describePoint,
  evaluate,
  findUndefinedPoint,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import { samplesFor } from '../box-samples.ts';
import type { Drawing, DrawnPoint, Stroke } from './drawing.ts';
import { constantForm, linearForm, parameterForms, type LinearForm } from '../linear-form.ts';
import type { Moving } from './motion.ts';

/** The parameter box, and the samples of it at which a drawing is followed. */
export class SampledBox {
  readonly samples: readonly (readonly number[])[];
  private readonly given: Map<number, LinearForm>;

  constructor(
    readonly parameters: readonly Parameter[],
    drawing: Drawing,
    extraSamples: readonly (readonly number[])[],
  ) {
    const loops = drawing.regions.flatMap((region) => region.loops);
    const used = loops
      .flatMap(({ start = [], strokes }) => [...start, ...strokes.flatMap(expressionsOf)])
      .concat(drawing.guides.flat());
    this.samples = [...samplesFor(used, parameters), ...extraSamples];
    this.given = parameterForms(parameters);
  }

  /** A point of the drawing, which must have a value on the whole box. */
  point(point: DrawnPoint, path: FieldPath): Moving {
    for (const coordinate of point) {
      const where = findUndefinedPoint(coordinate, this.parameters);
      if (where) this.failAt(path, 'a coordinate has no finite value', where, 'narrow the ranges');
    }
    return this.follow(point, 0);
  }

  /** `t` is the value of a curve's own variable. */
  follow(point: DrawnPoint, t: number): Moving {
    const given = this.given.set(this.parameters.length, constantForm(t));
    const form = (axis: number): LinearForm => linearForm(point[axis], given);
    const at = this.samples.flatMap((sample) => point.map((x) => evaluate(x, [...sample, t])));
    return { at: Float64Array.from(at), forms: [form(0), form(1)] };
  }

  values(expression: Expression): number[] {
    return this.samples.map((sample) => evaluate(expression, sample));
  }

  fail(path: FieldPath, fault: string, sample: number, remedy: string): never {
    this.failAt(path, fault, this.samples[sample], remedy);
  }

  private failAt(path: FieldPath, fault: string, point: readonly number[], remedy: string): never {
    const where = this.samples.length > 1 ? ` when ${describePoint(this.parameters, point)}` : '';
    throw new FieldError('', path, `${fault}${where}; ${remedy}`);
  }
}

function expressionsOf(stroke: Stroke): Expression[] {
  if ('curve' in stroke) return [...stroke.curve, ...stroke.range];
  const { to, arc } = stroke;
  return arc ? [...to, ...arc.centre, ...(arc.axes ?? []), arc.angle] : [...to];
}
