// What a schema cannot say of a model file: that its sizes agree, so that no kernel reads past an
// array, and that its norms are not negative.
import { checkModelName } from '@ritz/input';
import type { PackedColumns } from '@ritz/linalg';
import { parseStored } from '../online/coefficients.ts';
import type {
  FieldData,
  MatrixTerms,
  ReducedEquation,
  ReducedModel,
  ReducedOutput,
  ResidualPart,
} from '../reduced-model.ts';

/** Well above what a document may declare; a Hessian has half its square of entries. */
const MOST_PARAMETERS = 256;

function demand(holds: boolean, part: string): void {
  if (!holds) throw new RangeError(`the data of its ${part} do not agree`);
}

/** Without `height` the columns may have any. */
function checkColumns(
  { heights, values }: PackedColumns,
  part: string,
  count: number,
  height?: number,
): void {
  const total = heights.reduce((sum, own) => sum + own, 0);
  demand(heights.length === count && total === values.length, part);
  demand(
    heights.every((own) => (height === undefined ? own >= 0 : own === height)),
    part,
  );
}

function checkNorms(norms: Float64Array, part: string, count: number): void {
  demand(norms.length === count && norms.every((norm) => norm >= 0), part);
}

export function checkModel(model: ReducedModel): void {
  const { parameters, state, stability, load } = model;
  const terms = model.operator.coefficients.length;
  const checkCoefficients = (texts: readonly string[]): void =>
    texts.forEach((text) => parseStored(text, parameters));
  const checkTerms = ({ coefficients, norms }: MatrixTerms, part: string): void => {
    checkCoefficients(coefficients);
    checkNorms(norms, part, coefficients.length);
  };
  const checkEquation = (
    equation: ReducedEquation,
    part: string,
    sources: number,
    couplings: number,
  ): void => {
    const checkPart = ({ projection, factor, allowance }: ResidualPart, count: number): void => {
      checkColumns(projection, part, count, equation.size);
      checkColumns(factor, part, count);
      checkNorms(allowance, part, count);
    };
    checkPart(equation.source, sources);
    checkPart(equation.coupling, couplings * state.size);
    checkPart(equation.operator, terms * equation.size);
  };
  const checkOutput = ({ name, constant, compliance, form }: ReducedOutput): void => {
    const part = `output ${name}`;
    checkTerms({ coefficients: constant.coefficients, norms: constant.allowance }, part);
    demand(constant.values.length === constant.allowance.length, part);
    if (compliance !== undefined) {
      demand(model.symmetric && form === undefined, part);
      checkCoefficients([compliance]);
    }
    if (form === undefined) return;
    const quadratic = form.quadratic.coefficients.length;
    checkCoefficients(form.linear);
    checkTerms(form.quadratic, part);
    checkEquation(form.adjoint, part, form.linear.length, quadratic);
    checkColumns(form.linearOnState, part, form.linear.length, state.size);
    checkColumns(form.quadraticOnState, part, quadratic * state.size, state.size);
    checkColumns(form.loadOnAdjoint, part, load.length, form.adjoint.size);
    checkColumns(form.operatorOnAdjoint, part, terms * state.size, form.adjoint.size);
  };

  checkModelName(model.name);
  const names = [...parameters, ...model.outputs].map(({ name }) => name);
  demand(new Set(names).size === names.length && !names.includes('__proto__'), 'names');
  demand(parameters.length <= MOST_PARAMETERS, 'parameters');
  demand(
    parameters.every(({ min, max, scale }) => min <= max && (scale === 'linear' || min > 0)),
    'parameters',
  );
  checkTerms(model.operator, 'operator');
  checkCoefficients(load);
  demand(
    terms > 0 && stability.lower.length === terms && stability.upper.length === terms,
    'stability',
  );
  demand(stability.method !== 'min-theta' || stability.constants.length === 1, 'stability');
  checkColumns(stability.anchors, 'stability', stability.constants.length, terms);
  checkEquation(state, 'state', load.length, 0);
  model.outputs.forEach(checkOutput);
}

export function checkField({ basis, lifting }: FieldData, model: ReducedModel): void {
  const vectors = [...basis, ...lifting.map(({ vector }) => vector)];
  demand(
    basis.length === model.state.size && vectors.every(({ length }) => length === model.unknowns),
    'field',
  );
  lifting.forEach(({ coefficient }) => parseStored(coefficient, model.parameters));
}
