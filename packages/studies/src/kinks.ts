import { enclose, kinksOf, variablesOf, type Expression, type Interval } from '@ritz/expression';
import type { BoundedOutput, Surrogate } from '@ritz/model';

type Model = Pick<Surrogate, 'parameters' | 'outputs' | 'kinks'>;

const ANY: Interval = { lower: -Infinity, upper: Infinity };

/** Some outputs and all that their expressions use, each once. */
function withInputs(
  { parameters, outputs }: Model,
  some: readonly BoundedOutput[],
): BoundedOutput[] {
  const all = new Set(some);
  for (const { expression } of all) {
    for (const k of expression ? variablesOf(expression) : [])
      if (k >= parameters.length) all.add(outputs[k - parameters.length]);
  }
  return [...all];
}

/** Whether an output is a maximum or minimum over the nodes, or is made of one. */
export function usesExtreme(model: Model, output: BoundedOutput): boolean {
  return withInputs(model, [output]).some(({ locate }) => locate !== undefined);
}

/** Whether the gradient of an output, or of an expression, can jump. */
export function hasKinks(
  model: Model,
  outputs: readonly BoundedOutput[],
  of?: Expression,
): boolean {
  const { isUnplaced, ofData, written } = kinksIn(model, outputs, of);
  const hasRivals = withInputs(model, outputs).some(({ leads }) => leads !== undefined);
  return isUnplaced || hasRivals || ofData.length + written.length > 0;
}

/** Of some outputs that have been evaluated, and of all that they are made of. */
export function leadsOf(model: Model, outputs: readonly BoundedOutput[]): number[] {
  return withInputs(model, outputs).flatMap((output) => output.leads?.() ?? []);
}

/**
 * Whether it may jump within intervals of the parameters and then the outputs. A parameter that
 * stays on a kink makes none. Those that `leadsOf` shows are left out.
 */
export function hasKinksWithin(
  model: Model,
  outputs: readonly BoundedOutput[],
  of: Expression,
  variables: readonly Interval[],
): boolean {
  const { isUnplaced, ofData, written } = kinksIn(model, outputs, of);
  const isCrossed = (kink: Expression, known: readonly Interval[]): boolean => {
    const used = variablesOf(kink);
    if (!used.some((k) => k < known.length && known[k].lower < known[k].upper)) return false;
    const box = Array.from({ length: used.at(-1)! + 1 }, (_, k) => known[k] ?? ANY);
    const { lower, upper } = enclose(kink, box);
    return !(lower >= 0 || upper <= 0);
  };
  return (
    isUnplaced ||
    ofData.some((kink) => isCrossed(kink, variables.slice(0, model.parameters.length))) ||
    written.some((kink) => isCrossed(kink, variables))
  );
}

function kinksIn(
  model: Model,
  outputs: readonly BoundedOutput[],
  of?: Expression,
): { isUnplaced: boolean; ofData: Expression[]; written: Expression[] } {
  const all = withInputs(model, outputs);
  const ofData = all.some(({ expression }) => !expression) ? (model.kinks?.() ?? []) : [];
  return {
    isUnplaced: all.some((own) => own.locate || own.hasKinks),
    ofData: ofData.filter((kink) => variablesOf(kink)[0] < model.parameters.length),
    written: kinksOf([of, ...all.map(({ expression }) => expression)].flatMap((own) => own ?? [])),
  };
}
