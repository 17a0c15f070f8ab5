// A quantity that is affine in the solution, as functions of the parameters times readings that are not.
import { InputError } from '@ritz/errors';
import type { Expression } from '@ritz/expression';
import type { Algebra, Jet } from '../algebra/algebra.ts';
import {
  collect,
  groupBy,
  monomial,
  type Monomial,
  type Polynomial,
} from '../algebra/polynomial.ts';

/** A function of position times a jet of the solution, or alone. */
export interface Feature {
  readonly weight: Expression;
  readonly jet?: Jet;
}

/** The sum of some features, and what it adds to each of the quantity's components. */
export interface Reading {
  /** The same for readings with the same coefficients. */
  readonly key: string;
  readonly coefficients: readonly Polynomial[];
  readonly features: Feature[];
}

/** The fewest that either way gives: a reading for each feature, or for each coefficient of each component. */
export function readingsOf(algebra: Algebra, components: readonly Polynomial[]): Reading[] {
  const none = monomial(0);
  const parts = components.flatMap((p, component) =>
    groupBy(p, (atom) => algebra.meaning(atom).kind !== 'parameters').map((part) => ({
      ...part,
      component,
    })),
  );
  type Part = (typeof parts)[number];
  const merged = (sets: Part[][]): Reading[] => {
    const known = new Map<string, Reading>();
    for (const set of sets) {
      const column = components.map((_, i) => set.find((own) => own.component === i)?.rest ?? none);
      const { key, coefficients, size } = normalised(column);
      const reading = known.get(key) ?? { key, coefficients, features: [] };
      reading.features.push(featureOf(algebra, size, set[0].atoms));
      known.set(key, reading);
    }
    return [...known.values()];
  };
  const names = [...new Set(parts.map(({ atoms }) => atoms.join()))];
  const byFeature = merged(names.map((name) => parts.filter(({ atoms }) => atoms.join() === name)));
  const byComponent = merged(parts.map((part) => [part]));
  return byComponent.length <= byFeature.length ? byComponent : byFeature;
}

/** Divided by the first factor. Columns with one key differ by less than the allowance for a reading's round-off. */
function normalised(column: readonly Polynomial[]): Omit<Reading, 'features'> & { size: number } {
  const sorted = column.map((p) => [...p.keys()].sort().map((key) => p.get(key)!));
  const size = sorted.flat()[0].factor;
  const scaled = sorted.map((terms) =>
    terms.map(({ factor, atoms }): Monomial => ({ factor: factor / size, atoms })),
  );
  const key = scaled
    .map((terms) => terms.map(({ factor, atoms }) => `${factor.toPrecision(15)} ${atoms.join()}`))
    .join(';');
  return { key, coefficients: scaled.map(collect), size };
}

function featureOf(algebra: Algebra, factor: number, atoms: readonly number[]): Feature {
  const jets = atoms.filter((atom) => algebra.meaning(atom).kind === 'state');
  if (jets.length > 1) {
    throw new InputError(
      'it must be linear in the solution; for the length of a vector, give the list of its components',
    );
  }
  const weight = monomial(factor, ...atoms.filter((atom) => !jets.includes(atom)));
  return {
    weight: algebra.toExpression(weight),
    jet: jets.length > 0 ? algebra.meaning(jets[0]).jet : undefined,
  };
}
