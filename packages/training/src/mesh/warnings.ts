// What the mesh's error gives cause to warn of.
import type { ProblemDocument } from '@ritz/problem/document';
import type { Finding } from './estimate.ts';

/** A tolerance is far below the mesh's error if it is under this share of every output's. */
const FAR = 1e-3;
const MOST_NAMED = 5;

export function meshWarnings(
  findings: readonly Finding[],
  { mesh, training }: ProblemDocument,
): string[] {
  const singular = findings.filter((own) => own.singular).map(({ name }) => name);
  const others = findings
    .filter((own) => !own.singular && own.largest > 0)
    .sort((a, b) => b.largest - a.largest);
  const warnings = singular
    .slice(0, MOST_NAMED)
    .map(
      (name) =>
        `${name} is singular and does not converge: it changes as much again each time the mesh is ` +
        'refined, so none of its digits holds. Round the sharp corner, spread the point load or ' +
        'soften the jump in boundary values; or ask for a mean, or a place further off',
    );
  if (singular.length > MOST_NAMED)
    warnings.push(`${singular.length - MOST_NAMED} more outputs are singular`);
  if (others.length === 0) return warnings;

  const [{ name, largest }] = others;
  if (largest > (mesh?.tolerance ?? Infinity)) {
    warnings.push(
      `mesh.tolerance ${mesh!.tolerance} was not met within the limits of refinement: the mesh's ` +
        `error in ${name} is up to ${largest.toPrecision(2)} of its value`,
    );
  }
  const least = Math.min(...others.map(({ typical }) => typical));
  if ((training?.tolerance ?? Infinity) < FAR * least) {
    warnings.push(
      `training.tolerance ${training!.tolerance} is far below the mesh's own error, which is about ` +
        `${least.toPrecision(1)} of the outputs' values or more. A larger one gives a smaller model ` +
        'that is as near to the truth; for more digits, set mesh.tolerance',
    );
  }
  return warnings;
}
