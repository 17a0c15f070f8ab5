import { InputError } from '@ritz/errors';
import { boxCentre } from '@ritz/expression';
import { byParameter, type FmuRequest, type Recurrence } from '@ritz/model';
import type { Answers } from '../answers.ts';
import { dense } from '../dense.ts';
import { dynamicsOf } from './schedule.ts';

/** A model at fixed matrices, with the numbers that an FMU's C code reads, in its order. */
export function freeze(
  answers: Answers,
  request: FmuRequest,
): Recurrence['request'] & { numbers: Float64Array } {
  const { parameters, outputs } = answers.surrogate;
  const dynamics = dynamicsOf(answers);
  const centre = boxCentre(parameters);
  const given = request.parameters ?? {};
  const point = answers.checkPoint({
    ...byParameter(parameters, (k) => parameters[k].default ?? centre[k]),
    ...given,
  });
  const wanted = answers.checkOutputs(request.outputs);
  const carried = wanted.filter(({ locate }) => locate === undefined);
  if (carried.length === 0 && wanted.length > 0) {
    throw new InputError(
      `outputs: ${wanted[0].name} is a maximum or minimum, which an FMU cannot carry; use a mean, or the value at its place`,
    );
  }
  const own = dynamics.recurrence({
    point,
    inputs: dynamics.affineInputs(
      [...parameters.keys()].filter((k) => !Object.hasOwn(given, parameters[k].name)),
      point,
    ),
    step: request.step ?? dynamics.step,
    size: answers.checkSize(request.size),
    outputs: carried.map((output) => outputs.indexOf(output)),
  });
  const { inputs, step } = own.request;
  const numbers = Float64Array.from(
    [
      [step, own.slack, own.drive, own.fade, inputs.length, own.outputs.length],
      matrix(inputs.map((k) => [parameters[k].min, parameters[k].max, point[k]])),
      matrix(point.flatMap((value, k) => (inputs.includes(k) ? [] : [[value]]))),
      ...[solved(own.equation), own.residual, row(own.floor)].map(matrix),
      ...own.outputs.flatMap(({ equation, value, floor, gains }) =>
        [solved(equation), equation, row(value), row(floor), row(gains)].map(matrix),
      ),
    ].flat(),
  );
  if (!numbers.every(Number.isFinite))
    throw new InputError(`step: no bound can be given for steps of ${step}; take longer ones`);
  return { ...own.request, numbers };
}

const row = (entries: readonly number[]): number[][] => entries.map((entry) => [entry]);

function matrix(columns: readonly number[][]): number[] {
  return [columns[0]?.length ?? 0, columns.length, ...columns.flat()];
}

/** For an equation [P Q] (a, b) = 0 with a square Q, the matrix that gives b from a. */
function solved(columns: readonly number[][]): number[][] {
  const { Matrix, solve } = dense();
  const known = columns.length - columns[0].length;
  if (known === columns.length) return [...columns];
  const [p, q] = [columns.slice(0, known), columns.slice(known)].map((part) =>
    new Matrix(part).transpose(),
  );
  return solve(q, p).mul(-1).transpose().to2DArray();
}
