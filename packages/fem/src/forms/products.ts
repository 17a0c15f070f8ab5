import { inField, InputError, type FieldPath } from '@ritz/errors';
import type { Algebra, Jet } from '../algebra/algebra.ts';
import { difference, groupBy, product, scale, type Polynomial } from '../algebra/polynomial.ts';
import { separate, type Separated } from '../algebra/separate.ts';
import type { Patch } from './patch.ts';

/** An integral over a patch, in physical coordinates. */
export interface Integral {
  readonly patch: Patch;
  /** At most quadratic in the unknown, or linear in both it and the test function. */
  readonly integrand: Polynomial;
  /** The field to name in messages. */
  readonly path: FieldPath;
  /** Puts a given function in place of the test function, which leaves a number and a vector. */
  readonly tested?: {
    /** The others are zero. */
    readonly component: number;
    /** Its values at the nodes of the patch's cell k, unless all are zero. */
    at(k: number): readonly number[] | undefined;
  };
}

/** coefficient(μ) ∫ weight(x̂) · row · column, on the mesh. */
export interface Product extends Separated {
  readonly integral: Integral;
  /** None for a number, the row for a vector, and the row and the column for a matrix. */
  readonly jets: readonly Jet[];
  /** Whether its transpose is to be added to it, which makes a symmetric form exactly so. */
  readonly mirrored: boolean;
  /** In an integral that is `tested`, the jet of the given function. */
  readonly against?: Jet;
}

/** Pulls an integral back to the mesh, and separates the parameters from the rest. */
export function productsOf(algebra: Algebra, integral: Integral): Product[] {
  return inField(integral.path, () => {
    const pulled = product(integral.integrand, integral.patch.measure);
    const parts = groupBy(pulled, (atom) => algebra.meaning(atom).kind === 'state').map(
      ({ atoms, rest }) => {
        const jets = atoms.map((atom) => algebra.meaning(atom).jet!);
        return { jets: jets.sort((a, b) => Number(b.test) - Number(a.test)), rest };
      },
    );
    return parts.flatMap(({ jets, rest }, index) => {
      const products = (share: number, mirrored: boolean): Product[] =>
        separate(algebra, scale(share, rest)).map((part) => ({
          ...part,
          integral,
          jets,
          mirrored,
        }));
      if (jets.length > 2) {
        throw new InputError(
          `it is of degree ${jets.length} in the solution; an output can be at most quadratic`,
        );
      }
      if (integral.tested) {
        const [against, ...others] = jets;
        if (against.component !== integral.tested.component) return [];
        return products(1, false).map((own) => ({ ...own, jets: others, against }));
      }
      if (jets.length < 2) return products(1, false);
      const [row, column] = jets;
      if (!row.test || isAlike(row, column)) return products(0.5, true);
      const mirror = parts.findIndex(
        (other) =>
          other.jets.length === 2 &&
          isAlike(other.jets[0], column) &&
          isAlike(other.jets[1], row) &&
          difference(other.rest, rest).size === 0,
      );
      if (mirror < 0) return products(1, false);
      return index < mirror ? products(1, true) : [];
    });
  });
}

function isAlike(a: Jet, b: Jet): boolean {
  return a.component === b.component && a.axis === b.axis && a.jump === b.jump;
}
