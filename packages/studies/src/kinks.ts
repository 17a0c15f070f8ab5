import { hasKink, variablesOf, type Expression } from '@ritz/expression';
import type { BoundedOutput, Surrogate } from '@ritz/model';

type Model = Pick<Surrogate, 'parameters' | 'outputs'>;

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
  const chooses = (own?: Expression): boolean => own !== undefined && hasKink(own);
  return (
    chooses(of) ||
    withInputs(model, outputs).some((own) => own.locate || own.hasKinks || chooses(own.expression))
  );
}
