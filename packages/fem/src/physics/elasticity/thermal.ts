// What a temperature does to a structure whose space has it as a last component.
import { dot, product } from '../../algebra/polynomial.ts';
import { Assembly, type MatrixTerm, type VectorTerm } from '../../forms/assemble.ts';
import { scaled } from '@ritz/expression';
import { fromTriplets, rowIndices } from '@ritz/linalg';
import { over } from './forms.ts';
import type { Structure } from './structure.ts';

const PATH = ['physics', 'expansion'];

/** The terms that ∫ σ : ε(v) gains: C, which applies to the temperature, and a load. */
export function assembleExpansion(structure: Structure): {
  coupling: MatrixTerm[];
  load: VectorTerm[];
} {
  const { domain, frames, axes } = structure;
  const integrals = domain.cellPatches().flatMap((patch) => {
    const strain = structure.strain(patch, 'test');
    const work = dot(structure.thermalStress(patch).flat(), strain.flat());
    return over(structure, patch, work, PATH);
  });
  const assembly = new Assembly(domain, integrals, PATH);
  const first = domain.space.components[axes.length].offset;
  return {
    // Frames mirror what lies above the diagonal.
    coupling: frames.matrices(assembly.matrices()).map(({ label, coefficient, matrix }) => {
      const rows = rowIndices(matrix).subarray(0, matrix.rowStart[first]);
      const [columns, values] = [matrix.column, matrix.values].map((own) =>
        own.subarray(0, rows.length),
      );
      return {
        label,
        coefficient,
        matrix: fromTriplets(matrix.rows, matrix.rows, rows, columns, values),
      };
    }),
    load: frames
      .vectors(assembly.vectors())
      .map((term) => ({ ...term, coefficient: scaled(-1, term.coefficient) })),
  };
}

/** ∫ E α² T, where E α² T² is about the energy with which a temperature T can strain the body. */
export function expansionWeights(structure: Structure): VectorTerm[] {
  const { domain, axes } = structure;
  const integrals = domain.cellPatches().flatMap((patch) => {
    const { modulus, expansion } = structure.solidOf(patch);
    const [e, alpha] = [modulus, expansion!].map(({ expression }) => structure.whole(expression));
    return over(structure, patch, product(e, alpha, alpha, patch.trial(axes.length).value), PATH);
  });
  return new Assembly(domain, integrals, PATH).vectors();
}
