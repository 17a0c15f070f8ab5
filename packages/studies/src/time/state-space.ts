import { InputError, unknownName } from '@ritz/errors';
import type { BoundedOutput, StateSpace, StateSpaceRequest } from '@ritz/model';
import type { Matrix as Dense } from 'ml-matrix';
import type { Answers } from '../answers.ts';
import { dense } from '../dense.ts';
import { usesExtreme } from '../kinks.ts';
import { dynamicsOf } from './schedule.ts';

/** The reduced mass must be this far from singular. */
const WORST_CONDITION = 1e13;

/** The reduced equation, linearised at a steady state. Its gain at rest is the model's own gradient. */
export function stateSpace(answers: Answers, request: StateSpaceRequest): StateSpace {
  const { Matrix, solve, SingularValueDecomposition } = dense();
  const { parameters, outputs: all } = answers.surrogate;
  const dynamics = dynamicsOf(answers);
  const names = parameters.map(({ name }) => name);
  const signals = names.filter((_, k) => dynamics.signals[k]);
  const inputs = [...new Set(request.inputs ?? signals)];
  const stray = inputs.find((name) => !signals.includes(name));
  if (stray !== undefined) throw new InputError(`inputs: ${unknownName('signal', stray, signals)}`);
  const isExtreme = (output: BoundedOutput): boolean => usesExtreme(answers.surrogate, output);
  const { model, size, outputs, unanswered = {} } = answers.gradient(request);
  const answered = answers.checkOutputs(Object.keys(outputs));
  const wanted = answered.filter((output) => !isExtreme(output));
  for (const { name } of answered.filter(isExtreme))
    unanswered[name] = 'a maximum or minimum over the nodes has no linear form';
  const own = dynamics.linearise(answers.checkPoint(request.parameters), size);
  const { length } = own.A;
  const ofColumns = (columns: number[][]): Dense =>
    new Matrix(length, columns.length).apply(function (this: Dense, i, j) {
      this.set(i, j, columns[j][i]);
    });
  const ofInputs = (columns: number[][]): Dense =>
    ofColumns(inputs.map((name) => columns[names.indexOf(name)]));
  const mass = ofColumns(own.M);
  if (length === 0 || !(new SingularValueDecomposition(mass).condition < WORST_CONDITION)) {
    throw new InputError(
      'the reduced mass is singular, so the model has no such form; ask for a smaller size',
    );
  }
  const rates = solve(mass, ofColumns(own.A));
  // The state is shifted by M⁻¹ G δμ, which takes the inputs' rates of change out of the equation.
  const shift = ofInputs(own.S);
  if (inputs.length > 0) shift.sub(solve(mass, ofInputs(own.G)));
  const C = wanted.map((output) => {
    const [plain, ofRate] = [own.C, own.R].map((rows) => rows?.[all.indexOf(output)]);
    if (!ofRate) return plain!;
    return Matrix.rowVector(plain!).sub(Matrix.rowVector(ofRate).mmul(rates)).to1DArray();
  });
  return {
    model,
    size,
    A: Matrix.mul(rates, -1).to2DArray(),
    B: rates.mmul(shift).to2DArray(),
    C,
    D: wanted.map(({ name }, i) =>
      inputs.map(
        (input, j) =>
          outputs[name].gradient[input].value -
          shift.getColumnVector(j).dot(Matrix.columnVector(C[i])),
      ),
    ),
    inputs,
    outputs: wanted.map(({ name }) => name),
    steady: wanted.map(({ name }) => outputs[name].value),
    ...(Object.keys(unanswered).length > 0 && { unanswered }),
  };
}
