// The mesh's error over the whole box: solves on the mesh and on its refinement, and a fit through them.
import { variablesOf } from '@ritz/expression';
import { coordinateOn, type ErrorFit, type MeshErrorData } from '@ritz/model';
import type { AffineSystem } from '@ritz/problem';
import { namesOfOutputs } from '../expressions.ts';
import { errorFrom } from './comparison.ts';
import { fitError } from './fit.ts';
import { comparisonsOf } from './in-step.ts';
import { observe, relativeErrors } from './observe.ts';
import { designFor } from './points.ts';
import { convergence, SINGULAR } from './singular.ts';

/** What the solves showed of one output. */
export interface Finding {
  readonly name: string;
  /** Its largest error and its middle one, as shares of its value. */
  readonly largest: number;
  readonly typical: number;
  readonly singular: boolean;
}

/** Every error is multiplied by `scale`. */
export function estimateMeshError(
  system: AffineSystem,
  onShare: (share: number) => void = () => {},
  scale = 1,
): { data: MeshErrorData; findings: Finding[] } {
  const comparisons = comparisonsOf(system);
  const designs = comparisons.map(({ coarse }) => designFor(coarse));
  const observed = comparisons.map((comparison, k, { length }) =>
    observe(comparison, designs[k].groups, (share) => onShare((k + share) / length)),
  );
  const ratioOf = convergence(comparisons[0], observed[0]);
  const [{ logs }] = designs;
  const { parameters } = comparisons.at(-1)!.coarse;
  // A step is the last parameter, and goes by its logarithm.
  const coordinates = parameters.map((side, i) => coordinateOn(side, logs[i] ?? true));
  const fit = (name: string, k: number): ErrorFit => {
    const samples = observed[k].get(name)!.map(({ point, group, value, change }) => ({
      x: Float64Array.from(point, (own, i) => coordinates[i](own)),
      group,
      value,
      error: scale * errorFrom(change, ratioOf(name)),
    }));
    return fitError(samples, k === 0);
  };

  const findings = Array.from(observed[0].keys(), (name): Finding => {
    const shares = observed
      .flatMap((own) => relativeErrors(own.get(name) ?? [], ratioOf(name)))
      .map((share) => scale * share)
      .sort((a, b) => a - b);
    const singular = ratioOf(name) === SINGULAR;
    return { name, largest: shares.at(-1)!, typical: shares[shares.length >> 1], singular };
  });
  const ofTargets = withTargets(system);
  const outputs = findings.map(({ name, singular }) => ({
    name,
    steady: fit(name, 0),
    ...(observed[1]?.has(name) && { inStep: fit(name, 1) }),
    ...(ofTargets.has(name) && { ofTarget: true }),
    ...(singular && { singular }),
  }));
  const step = parameters[logs.length];
  return { data: { logs, ...(step && { steps: [step.min, step.max] }), outputs }, findings };
}

/** The misfits, and the expressions that depend on them. */
function withTargets(system: AffineSystem): Set<string> {
  const names = namesOfOutputs(system);
  const found = new Set(system.outputs.flatMap(({ name, target }) => (target ? name : [])));
  for (const { name, expression } of system.expressions ?? []) {
    if (variablesOf(expression).some((k) => found.has(names[k - system.parameters.length])))
      found.add(name);
  }
  return found;
}
