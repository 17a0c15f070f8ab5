// Users' own matrices in which a support seems to have a mass.
import { diagonal } from '@ritz/linalg';
import type { AffineSystem, MatrixTerm } from '@ritz/problem';
import { DOMINANCE } from '../prepare/dirichlet.ts';
import type { PreparedSystem } from '../prepare/prepared-system.ts';
import { hasPrescribedMass } from '../transient/mass.ts';

const IGNORED_MASS =
  'system.mass has entries in rows where the operator has only a diagonal. Those rows are taken for ' +
  'supports, which do not move in any mode. If such a row is a mass on a spring of its own, give it ' +
  'a tiny entry, such as 1e-30, beside its diagonal';

export function supportWarnings(
  system: AffineSystem,
  mass: readonly MatrixTerm[],
  { kept, penalised }: PreparedSystem,
): string[] {
  const held = new Set(penalised);
  const warnings = mass.flatMap(({ label, matrix }) => {
    const entries = diagonal(matrix).map(Math.abs);
    const usual = kept.reduce((most, i) => (held.has(i) ? most : Math.max(most, entries[i])), 0);
    const row = usual > 0 ? penalised.find((i) => entries[i] > DOMINANCE * usual) : undefined;
    if (row === undefined) return [];
    return (
      `${label} has a penalty where the operator has one, as in row ${row + 1}. Each such row then ` +
      'vibrates by itself, and its false frequency takes one of the numbers. Export the mass without ' +
      'boundary conditions'
    );
  });
  return hasPrescribedMass(system, mass, kept) ? [IGNORED_MASS, ...warnings] : warnings;
}
