// What a schema cannot say of a model file: that its sizes agree, so that no kernel reads past an
// array, and that its norms are not negative.
import type { PackedColumns } from '@ritz/linalg';
import { parseStored, parseSum, targetNames } from '../coefficients.ts';
import type {
  CoercivityData,
  FieldData,
  FormData,
  MatrixTerms,
  ReducedEquation,
  ReducedModel,
  ReducedOutput,
  ResidualPart,
  SaddleData,
  SubdomainTensor,
  Sum,
  TrialSpace,
} from '../reduced-model.ts';
import { extremesFit } from '../extremes/consistency.ts';
import { operatorFits, weightsFit } from '../fields/stored-operators.ts';
import { isConsistent, meshExpressions, unknownsPerNode } from '../fields/stored-mesh.ts';
import { kornExpressions, kornFits } from '../stability/korn-data.ts';

type Variables = readonly { name: string }[];

export function demand(holds: boolean, part: string): void {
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

function checkSteps(steps: Int32Array, part: string, size: number): void {
  demand((steps.at(-1) ?? 0) === size && steps.every((n, k) => n >= (steps[k - 1] ?? 0)), part);
}

function checkSum(sum: Sum, part: string, variables: Variables): void {
  const { coefficients, merged } = sum;
  parseSum(sum, variables);
  if (merged === undefined) return;
  checkColumns(merged.weights, part, merged.coefficients.length, coefficients.length);
  checkNorms(merged.norms, part, merged.coefficients.length);
}

export function checkTerms(terms: MatrixTerms, part: string, variables: Variables): void {
  checkSum(terms, part, variables);
  checkNorms(terms.norms, part, terms.coefficients.length);
  demand((terms.reach ?? terms.norms).length === terms.norms.length, part);
}

function checkTrial({ columns, steps }: TrialSpace, basis: Int32Array, terms: number): void {
  const part = 'trial space';
  const count = columns.heights.length / (terms + 1);
  checkColumns(columns, part, Math.round(count) * (terms + 1));
  demand(steps.length === basis.length, part);
  steps.forEach((end, k) => {
    const heights = columns.heights.subarray(0, end * (terms + 1));
    demand(end >= 0 && end <= count && heights.every((height) => height <= basis[k]), part);
  });
}

/** How many blocks a residual is measured in. */
function blockCount(stability: ReducedModel['stability']): number {
  if (stability.method !== 'schur-complement') return 1;
  return stability.flow.scales.length * (stability.control ? 2 : 1);
}

export function checkEquation(
  { state, operator, stability }: ReducedModel,
  equation: ReducedEquation,
  part: string,
  sources: number,
  couplings: number,
): void {
  const terms = operator.coefficients.length;
  const blocks = blockCount(stability);
  const checkPart = (own: ResidualPart, count: number): void => {
    checkColumns(own.projection, part, count, equation.size);
    demand(own.others?.length === (blocks > 1 ? blocks - 1 : undefined), part);
    for (const { factor, allowance } of [own, ...(own.others ?? [])]) {
      checkColumns(factor, part, count);
      checkNorms(allowance, part, count);
    }
  };
  const { owners } = equation;
  if (owners)
    demand(owners.length === equation.size && owners.every((i) => i >= 0 && i < blocks), part);
  checkSteps(equation.steps, part, equation.size);
  checkPart(equation.source, sources);
  checkPart(equation.coupling, couplings * state.size);
  checkPart(equation.operator, terms * equation.size);
  if (equation.trial) checkTrial(equation.trial, equation.steps, terms);
}

function checkOutput(model: ReducedModel, output: ReducedOutput): void {
  const { parameters, state, load, operator } = model;
  const { name, constant, compliance, form, target } = output;
  const part = `output ${name}`;
  const variables = target ? [...parameters, ...targetNames(parameters)] : parameters;
  checkTerms({ coefficients: constant.coefficients, norms: constant.allowance }, part, variables);
  demand(constant.values.length === constant.allowance.length, part);
  demand(target === undefined || target.length === parameters.length, part);
  if (compliance !== undefined) {
    demand(model.symmetric && form === undefined, part);
    parseStored(compliance, parameters);
  }
  if (form === undefined) return;
  const [linear, quadratic] = [form.linear, form.quadratic].map((sum) => sum.coefficients.length);
  checkSum(form.linear, part, variables);
  checkTerms(form.quadratic, part, parameters);
  checkEquation(model, form.adjoint, part, linear, quadratic);
  checkColumns(form.linearOnState, part, linear, state.size);
  checkColumns(form.quadraticOnState, part, quadratic * state.size, state.size);
  checkColumns(form.loadOnAdjoint, part, load.coefficients.length, form.adjoint.size);
  if (form.remainderShares) {
    const { heights, values } = form.remainderShares;
    checkColumns(form.remainderShares, part, load.coefficients.length);
    demand(
      heights.every((own) => own === 0 || own === form.adjoint.size),
      part,
    );
    demand(
      values.every((share) => share >= 0 && share <= 1),
      part,
    );
  }
  const images = operator.coefficients.length * state.size;
  checkColumns(form.operatorOnAdjoint, part, images, form.adjoint.size);
}

function checkAnchors(data: CoercivityData, terms: number): void {
  const { method, lower, upper, anchors, constants } = data;
  demand(lower.length === terms && upper.length === terms, 'stability');
  demand(method === 'scm' || constants.length === 1, 'stability');
  checkColumns(anchors, 'stability', constants.length, terms);
}

function checkTensors(tensors: readonly SubdomainTensor[], parameters: Variables): void {
  for (const { entries, whitening } of tensors) {
    demand([4, 9].includes(entries.length) && whitening.length === entries.length, 'stability');
    checkSum({ coefficients: entries }, 'stability', parameters);
  }
}

function checkSaddle(
  { flow, control, slack }: SaddleData,
  terms: number,
  parameters: Variables,
): void {
  const { viscous, coupling, stabilisation, scales } = flow;
  const forms: (FormData | undefined)[] = [coupling, stabilisation];
  if (control) forms.push(control.penalty, control.curvature, control.defect);
  if ('tensors' in viscous) checkTensors(viscous.tensors, parameters);
  else forms.push(viscous.own, viscous.negated);
  for (const form of forms.filter((own) => own !== undefined)) {
    checkSum({ coefficients: form.coefficients }, 'stability', parameters);
    checkAnchors(form, form.coefficients.length);
  }
  demand(
    coupling ? 'tensors' in viscous || 'negated' in viscous : 'penalty' in (control ?? {}),
    'stability',
  );
  for (const norms of [scales, control?.response ?? scales])
    checkNorms(norms, 'stability', coupling ? 2 : 1);
  checkNorms(slack, 'stability', terms);
}

function checkStability(model: ReducedModel, masses: number): void {
  const { stability, operator, parameters, guarantee, definite } = model;
  const part = 'stability';
  if (stability.method === 'interpolation') {
    const { axes, centres, weights } = stability;
    checkColumns(centres, part, weights.length - 1 - axes.length, axes.length);
    demand(guarantee === 'estimate' && axes.every((i) => i >= 0 && i < parameters.length), part);
    return;
  }
  if (stability.method === 'schur-complement') {
    demand(masses === 0 && !definite, part);
    return checkSaddle(stability, operator.coefficients.length, parameters);
  }
  if (stability.method === 'staged') {
    demand(masses === 0 && !definite, part);
    checkTerms(stability.coupling, part, parameters);
    for (const stage of stability.stages) {
      checkTerms(stage.operator, part, parameters);
      checkStability({ ...model, operator: stage.operator, stability: stage.stability }, 0);
    }
    return;
  }
  if (stability.method === 'korn') {
    demand(masses === 0 && kornFits(stability, parameters.length), part);
    checkSum({ coefficients: kornExpressions(stability) }, part, parameters);
    return checkNorms(stability.slack, part, operator.coefficients.length);
  }
  const { minorant } = stability;
  const terms = minorant ? 1 + minorant.coefficients.length : operator.coefficients.length - masses;
  checkAnchors(stability, terms);
  if (minorant === undefined) return;
  checkSum({ coefficients: minorant.coefficients }, part, parameters);
  checkNorms(minorant.slack, part, operator.coefficients.length);
  checkTensors(minorant.tensors, parameters);
}

/** The stability data need not cover the operator's last `masses` terms. */
export function checkModel(model: ReducedModel, masses = 0): void {
  const { parameters, operator, load } = model;
  demand(operator.coefficients.length > 0, 'operator');
  checkTerms(operator, 'operator', parameters);
  checkSum(load, 'load', parameters);
  checkStability(model, masses);
  checkEquation(model, model.state, 'state', load.coefficients.length, 0);
  for (const output of model.outputs) checkOutput(model, output);
  demand(extremesFit(model), 'maxima and minima');
}

export function checkField(field: FieldData, model: ReducedModel): void {
  const { lifting, mesh, operators = [], adjoints = [] } = field;
  const checkBasis = (
    { basis, starts }: Pick<FieldData, 'basis' | 'starts'>,
    size?: number,
  ): void => {
    const fits = ({ length }: Float64Array, j: number): boolean =>
      starts ? starts[j] >= 0 && starts[j] + length <= model.unknowns : length === model.unknowns;
    demand(basis.length === size && basis.every(fits), 'field');
  };
  checkBasis(field, model.state.size);
  for (const own of adjoints) {
    checkBasis(own, model.outputs.find(({ name }) => name === own.output)?.form?.adjoint.size);
  }
  demand(weightsFit(field.weights, model.unknowns), 'field');
  demand(
    lifting.every(({ vector }) => vector.length === model.unknowns),
    'field',
  );
  lifting.forEach(({ coefficient }) => parseStored(coefficient, model.parameters));
  for (const operator of operators) {
    demand(operatorFits(operator, model.unknowns, mesh?.pieces.length), 'field');
    demand(
      operator.blocks?.every((i) => i >= 0 && i < blockCount(model.stability)) ?? true,
      'field',
    );
    const texts = [operator.scale, ...operator.mean.map(({ coefficient }) => coefficient)];
    texts.forEach((text) => parseStored(text, model.parameters));
  }
  if (mesh === undefined) return;
  // Only a solution that is shown as it is has an unknown for each node.
  const nodes = operators.length > 0 && !mesh.flow ? mesh.pieces.length : model.unknowns;
  demand(isConsistent(mesh, mesh.solid ? model.unknowns / unknownsPerNode(mesh) : nodes), 'mesh');
  meshExpressions(mesh).forEach((text) => parseStored(text, model.parameters));
}
