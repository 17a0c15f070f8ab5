import { InputError } from '@ritz/errors';
import {
  boxCentre,
  describePoint,
  evaluate,
  findMinimum,
  negate,
  variablesOf,
} from '@ritz/expression';
import { parseAllStored } from '@ritz/online';
import type { AffineSystem, MatrixTerm } from '@ritz/problem';
import type { FullModel } from '../full/full-model.ts';
import type { MeasuredMatrix } from '../full/spectrum.ts';
import type { PreparedMatrix } from '../prepare/prepared-system.ts';

/** A term that is semidefinite has eigenvalues down to so many rounding units below zero. */
const ROUNDING_UNITS = 4;

/** The mass's terms with their norms. The bounds of its `user` rest on its being symmetric and semidefinite. */
export function measureMass(
  given: readonly MatrixTerm[],
  mass: readonly PreparedMatrix[],
  full: FullModel,
  user: string,
): MeasuredMatrix[] {
  const { unit, parameters } = full.system;
  if (mass.length === 0)
    throw new InputError(`the mass is zero; give it a term that is not, or remove ${user}`);
  return mass.map((term) => {
    const alike = given.filter(({ coefficient }) => coefficient === term.coefficient);
    const refuse = (fault: string): never => {
      const labels = [...new Set(alike.map(({ label }) => label))].join(' or ');
      throw new InputError(
        `${labels}: ${fault}; write the mass as a sum of terms that are each symmetric and nowhere negative`,
      );
    };
    if (term.matrix !== term.transposed) refuse('it is not symmetric');
    const [measured] = full.matrices([term]).terms;
    const rounding = ROUNDING_UNITS * unit * measured.roundOff.norm;
    // Assembly may leave a minus in both factors, as for a gap that narrows when a fin grows.
    const isNegated =
      measured.upper <= rounding && evaluate(term.coefficient, boxCentre(parameters)) < 0;
    if (!isNegated && measured.lower < -rounding) refuse('it is not positive semidefinite');
    const { point, value, lower } = findMinimum(
      isNegated ? negate(term.coefficient) : term.coefficient,
      parameters,
    );
    if (!(lower >= 0)) {
      refuse(`it ${value < 0 ? 'is' : 'may be'} negative at ${describePoint(parameters, point)}`);
    }
    return measured;
  });
}

/** The parameters that the mass or the shape depends on, which cannot change during a run. */
export function fixedParameters({ time, mesh, parameters }: AffineSystem): Int32Array {
  const maps = parseAllStored(mesh?.maps.flat() ?? [], parameters);
  const used = [...maps, ...time!.mass.map(({ coefficient }) => coefficient)].flatMap(variablesOf);
  return Int32Array.from(new Set(used)).sort();
}

/** Whether users' own matrices give a mass to an unknown that is taken to be prescribed. */
export function hasPrescribedMass(
  { prescribed, unknowns }: AffineSystem,
  mass: readonly MatrixTerm[],
  kept: Int32Array,
): boolean {
  if (prescribed || kept.length === unknowns) return false;
  const isKept = new Set(kept);
  return mass.some(({ matrix: { rowStart, values } }) =>
    rowStart.some(
      (start, i) =>
        i < unknowns && !isKept.has(i) && values.subarray(start, rowStart[i + 1]).some(Boolean),
    ),
  );
}

/** Backward Euler would let such an unknown lag. */
export function ignoredMass(system: AffineSystem, kept: Int32Array): string[] {
  if (!hasPrescribedMass(system, system.time!.mass, kept)) return [];
  return [
    'system.mass has entries in rows where the operator has only a diagonal. Those rows are taken ' +
      'for Dirichlet conditions, which hold from the first step on, and their mass is ignored. If such ' +
      'a row is an ordinary equation, give it a tiny entry, such as 1e-30, beside its diagonal',
  ];
}
