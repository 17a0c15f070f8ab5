// A model with fixed matrices, as a few dense ones. docs/contributing/time.md says what an FMU does with them.
import { InputError } from '@ritz/errors';
import { differentiate, variablesOf } from '@ritz/expression';
import type { PackedColumns } from '@ritz/linalg';
import { MOST_STEPS, withExpressions, type Recurrence } from '@ritz/model';
import { parseSum, type Terms } from '../coefficients.ts';
import type { ReducedOutput, ResidualPart } from '../reduced-model.ts';
import { addScalars } from '../steady/output.ts';
import { ColumnFloors } from './column-floors.ts';
import { transposed } from './correction.ts';
import { stepNames, type TransientModel } from './data.ts';
import { combined } from './dense.ts';
import { Pulse } from './pulse.ts';
import { ROUND_UP, SEMIDEFINITE, Stepper } from './stepper.ts';

type Columns = number[][];
const negated = (columns: Columns): Columns => columns.map((column) => column.map((x) => -x));
const zeros = (length: number): number[] => new Array<number>(length).fill(0);

/** As many of the `open` parameters as are in no matrix, and leave the load and the constants affine. */
export function affineInputs(model: TransientModel, open: readonly number[]): number[] {
  const { parameters, time, load, outputs } = model;
  const { ofMatrices } = new Stepper(model).terms;
  const variables = [...parameters, ...stepNames(parameters).map((name) => ({ name }))];
  const thetas = [load, ...outputs.map(({ constant }) => constant)].flatMap((sum) =>
    parseSum(sum, variables),
  );
  const inputs: number[] = [];
  for (const k of open.filter((own) => !ofMatrices.includes(own) && !time.fixed.includes(own))) {
    const inSlopes = new Set(thetas.flatMap((theta) => variablesOf(differentiate(theta, k))));
    if (![...inputs, k].some((other) => inSlopes.has(other))) inputs.push(k);
  }
  return inputs;
}

export function recurrenceOf(model: TransientModel, request: Recurrence['request']): Recurrence {
  const { point, inputs, step, size } = request;
  const stepper = new Stepper(model);
  const { terms } = stepper;
  const { table } = terms;
  const all = withExpressions<ReducedOutput | undefined, { place: number }>(
    model.outputs,
    model.extremes,
    () => undefined,
  );
  const outputs = request.outputs.map((k) => {
    const data = all[k];
    if (data === undefined) throw new Error('a recurrence cannot carry a maximum');
    const { form, constant } = data;
    if (form && form.quadratic.coefficients.length > 0) {
      throw new InputError(
        `outputs: ${data.name} is quadratic, and an FMU has only linear ones; name those`,
      );
    }
    return {
      data,
      constant: table.add(constant),
      linear: form && table.add(form.linear),
    };
  });
  stepper.begin(size, 0, true);
  stepper.advance(point, step);
  const n = stepper.equation.size;

  // The load is affine, so it is a weighted sum of its values at these corners of the inputs' box.
  const corner = (high?: number): number[] =>
    point.map((value, k) =>
      inputs.includes(k) ? model.parameters[k][k === high ? 'max' : 'min'] : value,
    );
  const corners = [
    ...[undefined, ...inputs].map((k) => [corner(k), undefined]),
    ...[undefined, ...inputs].map((k) => [corner(k), corner()]),
    ...inputs.map((k) => [corner(), corner(k)]),
  ];
  const atCorners = <T>(read: () => T): T[] =>
    corners.map(([now, last]) => {
      terms.set(1 / step, last);
      if (!table.evaluate(now!, 0))
        throw new InputError("the load has no finite value at an end of an input's range");
      return read();
    });
  const sum = (columns: PackedColumns, own: Terms, count: number, height: number): Columns =>
    combined(columns, [...table.values.subarray(own.start(0), own.start(0) + own.count)], {
      count,
      height,
    });
  /** f + s M x_last − B x in some coordinates, as columns for the weights, x_last and x. */
  const residual = (load: PackedColumns, operator: PackedColumns, height: number): Columns => [
    ...atCorners(() => sum(load, terms.load, 1, height)[0]),
    ...sum(terms.massColumns(operator), terms.mass, n, height),
    ...negated(sum(operator, terms.operator, n, height)),
  ];

  const { source, operator } = model.state;
  // The last share covers the rounding of the corners' weights.
  const rounding =
    Number.EPSILON *
    (8 + source.allowance.length + 2 * operator.allowance.length + (2 + corners.length) ** 2);
  const floorOf = (part: ResidualPart, own: Terms, count: number): Float64Array =>
    new ColumnFloors(part, own, count, rounding).measure(count);

  const outputOf = (
    data: ReducedOutput,
    constant: Terms,
    linear?: Terms,
  ): Recurrence['outputs'][number] => {
    const constants = atCorners(() => {
      const own = { value: new Float64Array(1), bound: new Float64Array(1) };
      addScalars(own, constant, data.constant, 0);
      return own;
    });
    const { form } = data;
    const pulse = form && new Pulse(stepper, form, linear!).whole(MOST_STEPS);
    const m = pulse?.equation.size ?? 0;
    const square = form && transposed(form.adjoint.operator.projection, terms.operator.count);
    const value = [
      ...constants.map((own) => own.value[0]),
      ...zeros(n),
      ...(form ? sum(form.linearOnState, linear!, 1, n)[0] : zeros(n)),
      ...zeros(m),
      ...(form ? sum(form.adjoint.source.projection, linear!, 1, m)[0] : []),
    ];
    const floors = [
      ...constants.map((own) => own.bound[0]),
      ...zeros(n),
      ...zeros(n).fill(2 * (pulse?.floor ?? 0)),
    ];
    return {
      equation: square
        ? [
            ...residual(form.loadOnAdjoint, form.operatorOnAdjoint, m),
            ...sum(terms.massColumns(square), terms.mass, m, m),
            ...negated(sum(square, terms.operator, m, m)),
          ]
        : value.map(() => []),
      value,
      floor: value.map(
        (entry, j) =>
          (floors[j] ?? 0) + (rounding + value.length * Number.EPSILON) * Math.abs(entry),
      ),
      gains: [
        (4 / 3) * Math.sqrt(pulse?.square ?? 0),
        2 * (pulse?.magnitude ?? 0),
        pulse ? 2 * (pulse.floors + pulse.defect) : 0,
      ],
    };
  };

  const rows = [...source.factor.heights, ...operator.factor.heights].reduce(
    (a, b) => Math.max(a, b),
    0,
  );
  return {
    request,
    equation: residual(source.projection, operator.projection, n),
    residual: residual(source.factor, operator.factor, rows),
    floor: [
      ...atCorners(() => floorOf(source, terms.load, 1)[0]),
      ...floorOf(terms.massPart(operator), terms.mass, n),
      ...floorOf(operator, terms.operator, n),
    ],
    slack: 1 + model.normSlack,
    drive: (SEMIDEFINITE * Math.sqrt(step)) / Math.sqrt(stepper.alpha),
    fade: ROUND_UP / (1 + stepper.decay / 2),
    outputs: outputs.map(({ data, constant, linear }) => outputOf(data, constant, linear)),
  };
}
