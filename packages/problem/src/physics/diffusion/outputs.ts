import { add, scaled, times, ZERO } from '@ritz/expression';
import { assembleOutput, heatFlows, type DiffusionProblem, type Domain } from '@ritz/fem';
import type { Output, VectorTerm } from '../../affine-system.ts';
import type { OutputParts } from '../../document/read-outputs.ts';

/** The outputs of a diffusion problem. In time, it has an `initial` state. */
export function scalarOutputs(
  domain: Domain,
  problem: DiffusionProblem,
  requests: readonly OutputParts[],
  initial?: readonly VectorTerm[],
): { outputs: Output[]; warnings: string[] } {
  let flowOf: ReturnType<typeof heatFlows> | undefined;
  const warnings: string[] = [];
  const outputs = requests.map(({ name, parts, target, flows = [] }): Output => {
    const path = ['outputs', name];
    const own = flows.map((flow) =>
      (flowOf ??= heatFlows(domain, problem, Boolean(initial)))(flow),
    );
    warnings.push(...own.flatMap((flow) => flow.warnings));
    const integrals = own.flatMap((flow) => flow.integrals);
    const output = { name, target, ...assembleOutput(domain, parts, path, integrals) };
    const { linear } = assembleOutput(
      domain,
      [],
      path,
      own.flatMap(({ stored }) => stored),
    );
    if (linear.length === 0) return output;
    const now = { name: `${name}.stored`, quadratic: [], linear, constant: ZERO };
    return { ...output, stored: [now, atStart(now, initial!)] };
  });
  return { outputs, warnings };
}

/** A linear output of the initial state, as a constant. */
function atStart({ name, linear }: Output, initial: readonly VectorTerm[]): Output {
  const terms = linear.flatMap((l) =>
    initial.map(({ coefficient, vector }) => {
      let [sum, carry, size] = [0, 0, 0];
      l.vector.forEach((entry, i) => {
        const [before, term] = [sum, entry * vector[i] + carry];
        sum += term;
        carry = term - (sum - before);
        size += Math.abs(term);
      });
      const both = times(l.coefficient, coefficient);
      return { value: scaled(sum, both), size: scaled(size, both) };
    }),
  );
  return {
    name: `${name}.initial`,
    quadratic: [],
    linear: [],
    constant: terms.map(({ value }) => value).reduce(add, ZERO),
    cancelled: terms.map(({ size }) => size),
  };
}
