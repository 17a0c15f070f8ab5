// Fields that say how the solution responds: `sensitivity.PARAMETER` and `adjoint.OUTPUT`.
import { InputError, quote, unknownName } from '@ritz/errors';
import type { FieldArrays, FieldQuery, Surrogate } from '@ritz/model';
import type { FieldData, ReducedModel } from '../reduced-model.ts';
import type { Evaluator } from '../steady/evaluator.ts';
import type { Solution } from './derived-field.ts';
import { describeFields } from './mesh-fields.ts';
import { adjointOf, hasAdjoint, multipliersAt, sensitivityOf, type Setting } from './responses.ts';
import type { StoredOperator } from './stored-operators.ts';
import { withStretching } from './stretching.ts';

/** Each is as large as the state, and a model can have a thousand. */
const MOST_RESPONSES = 16;
const RESPONSE = /^(sensitivity|adjoint)\.([^.]*)(?:\.(.*))?$/s;

type Described = ReturnType<Surrogate['describeFields']>;

/** As `describeFields`, with responses. The evaluator is at the solution's point, and stays there. */
export function describeWithResponses(
  query: FieldQuery,
  solution: Solution,
  data: FieldData,
  model: ReducedModel,
  evaluator: Evaluator,
): Described {
  const setting = { model, evaluator, data, point: solution.point };
  if (query.fields === undefined) {
    const adjoints = model.outputs.filter((_, k) => hasAdjoint(setting, k));
    const others = [
      ...model.parameters.map(({ name }) => `sensitivity.${name}`),
      ...adjoints.map(({ name }) => `adjoint.${name}`),
    ];
    return { ...describeFields(query, solution, data), others };
  }
  const names = [...new Set(query.fields)];
  const plain = names.filter((name) => !RESPONSE.test(name));
  if (names.length - plain.length > MOST_RESPONSES) {
    throw new InputError(
      `fields: there are over ${MOST_RESPONSES} sensitivities and adjoints; ask in several queries`,
    );
  }
  const described: Described = describeFields({ ...query, fields: plain }, solution, data);
  const fields = names.map((name) => {
    const [, kind, subject, part] = RESPONSE.exec(name) ?? [];
    if (kind === undefined) return [name, described.fields[name]] as const;
    const shown = linearField(data, part, kind === 'adjoint');
    const show = (own: Solution): FieldArrays['fields'][string] =>
      describeFields({ fields: [shown], mesh: 'none' }, own, data).fields[shown];
    if (kind === 'adjoint')
      return [name, show(adjointOf(setting, outputPlace(setting, subject)))] as const;
    const parameters = model.parameters.map((parameter) => parameter.name);
    const k = parameters.indexOf(subject);
    if (k < 0) throw new InputError(`fields: ${unknownName('parameter', subject, parameters)}`);
    const field = show(sensitivityOf(setting, k));
    const stretched =
      data.mesh?.solid && shown === 'displacement' && withStretching(field, solution, data.mesh, k);
    if (stretched) described.guarantee = 'estimate';
    return [name, stretched || field] as const;
  });
  return { ...described, fields: Object.fromEntries(fields) };
}

/** Only what is linear in the unknowns responds as they do. By default, the first that is on the mesh. */
function linearField(data: FieldData, name: string | undefined, isAdjoint: boolean): string {
  const { mesh, operators = [] } = data;
  // Under control, only the state has equations to load.
  const isLoaded = ({ name, offset }: StoredOperator): boolean =>
    multipliersAt(data) === 0 || (offset === 0 && name !== 'control');
  const parts = mesh?.flow ? [] : operators.filter((own) => !isAdjoint || isLoaded(own));
  const placed = mesh?.solid
    ? ['displacement', ...(mesh.solid.expansions ? ['temperature'] : [])]
    : parts.filter(({ components }) => components).map((part) => part.name);
  if (name === undefined) return placed[0] ?? 'state';
  const valid = [...new Set(['state', ...placed, ...parts.map((part) => part.name)])];
  if (valid.includes(name)) return name;
  throw new InputError(
    `fields: ${quote(name)} has no ${isAdjoint ? 'adjoint' : 'sensitivity'}; those that have are ${valid.join(', ')}`,
  );
}

function outputPlace(setting: Setting, name: string): number {
  // Those that hold a heat flow's stored amounts come last, and have a dot in their names.
  const outputs = setting.model.outputs.filter((output) => !output.name.includes('.'));
  const k = outputs.findIndex((output) => output.name === name);
  if (k >= 0 && hasAdjoint(setting, k)) return k;
  if (outputs[k]?.form ?? outputs[k]?.compliance) {
    throw new InputError(
      `fields: the model does not keep the adjoint of ${quote(name)}; train it with ` +
        'training.adjointFields: true',
    );
  }
  const valid = outputs.filter((own) => own.form ?? own.compliance).map((own) => own.name);
  throw new InputError(
    `fields: ${quote(name)} is no output that is linear or quadratic in the solution, so it has no ` +
      `adjoint; ${valid.length > 0 ? `those that have one include ${valid.slice(0, 10).join(', ')}` : 'none has'}`,
  );
}
