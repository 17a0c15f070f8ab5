// A steady model's outputs over a box. docs/contributing/boxes.md derives the bounds.
import type { Taylor } from '@ritz/expression';
import type { BoxBounds } from '@ritz/model';
import { targetNames } from '../coefficients.ts';
import type { ReducedModel, ReducedOutput } from '../reduced-model.ts';
import type { Evaluator } from '../steady/evaluator.ts';
import { BoxExtreme } from './extreme.ts';
import { boxCompliance, boxForm } from './functionals.ts';
import { boxInfSup, boxStability, type BoxStability } from './stability.ts';
import { boxState, expansionOver, type StateOverBox } from './state.ts';
import { boxSum, weightedMagnitude } from './sum.ts';

/** There are none if the stability constant is only interpolated. */
export function steadyBoxes(
  evaluator: Evaluator,
  extras: readonly string[] = [],
): BoxBounds | undefined {
  const { state } = evaluator;
  const { parameters, stability, outputs } = state.system;
  if (stability.method === 'interpolation') return undefined;
  const alphaOver = (): BoxStability =>
    stability.method === 'schur-complement'
      ? boxInfSup(state.blocks!.stability)
      : boxStability(stability, parameters);
  const extremes = state.blocks ? [] : ((state.system as ReducedModel).extremes ?? []);
  const variables = [...parameters, ...extras.map((name) => ({ name }))];
  // Most models are never asked about a box, so each part is made when it is first needed.
  let stateOver: ReturnType<typeof boxState> | undefined;
  const made = new Map<string, (at: StateOverBox) => Taylor>();
  const outputOver = (name: string): ((at: StateOverBox) => Taylor) => {
    if (made.has(name)) return made.get(name)!;
    const data = outputs.find((output) => output.name === name);
    if (data) return made.set(name, boxOutput(evaluator, data, variables)).get(name)!;
    const extreme = new BoxExtreme(
      extremes.find((own) => own.name === name)!,
      state.system,
    );
    return made.set(name, (at) => extreme.over(at)).get(name)!;
  };
  return {
    covers: (name) => [...outputs, ...extremes].some((output) => output.name === name),
    over(box, size) {
      const at = (stateOver ??= boxState(state, alphaOver(), variables))(box, size);
      return (name) => (at ? outputOver(name)(at) : box.between());
    },
  };
}

/** Its constant part, plus a form or a multiple of the compliance. */
function boxOutput(
  { state, outputs }: Evaluator,
  data: ReducedOutput,
  shared: readonly { name: string }[],
): (at: StateOverBox) => Taylor {
  const { system, table } = state;
  const { form, misfit } = outputs.find(({ name }) => name === data.name)!;
  const { length } = system.parameters;
  const variables = misfit ? [...shared, ...targetNames(system.parameters)] : shared;
  const constant = boxSum(data.constant, variables);
  const formOver = form && boxForm(state, data.form!, { form, misfit }, variables);
  const compliance =
    data.compliance === undefined
      ? undefined
      : { kappa: boxSum({ coefficients: [data.compliance] }, shared), over: boxCompliance(system) };
  return (at) => {
    const { box } = at;
    const own = misfit
      ? expansionOver(box, state, [
          ...shared.slice(length).map(() => 0),
          ...table.targetOf(misfit.slot),
        ])
      : at.expansion;
    const terms = constant(own);
    const { values, allowance } = data.constant;
    const parts = [box.sum(terms.thetas, values, weightedMagnitude(terms, allowance))];
    if (formOver) parts.push(formOver(at, own));
    if (compliance) parts.push(box.product(compliance.kappa(own).thetas[0], compliance.over(at)));
    return box.sum(parts, [1, 1, 1]);
  };
}
