// ∇·σ + ρ g = 0 with σ = λ tr(ε) I + 2 μ ε, as a document states it.
import type { FieldPath } from '@ritz/errors';
import type { Datum, Listed } from '../../forms/datum.ts';

/** All but the density are functions of the parameters alone. */
export interface Solid {
  readonly modulus?: Datum;
  readonly poisson?: Datum;
  readonly thickness?: Datum;
  readonly density?: Datum;
  /** The strain for each degree above `stressFree`. */
  readonly expansion?: Datum;
  readonly stressFree?: Datum;
}

/** What holds a boundary, and what acts on it. */
export interface Support {
  readonly path: FieldPath;
  readonly kind?: 'clamped' | 'symmetry' | 'free';
  /** An axis without an entry is free. */
  readonly displacement?: Listed<Datum | undefined>;
  readonly spring?: Datum | Listed<Datum>;
  readonly traction?: Listed<Datum>;
  readonly pressure?: Datum;
  readonly force?: Listed<Datum>;
}

export interface ElasticProblem {
  readonly plane?: 'stress' | 'strain';
  readonly defaults: Solid;
  readonly regions: ReadonlyMap<string, Partial<Solid>>;
  readonly gravity?: Listed<Datum>;
  readonly boundaries: ReadonlyMap<string, Support>;
}

export const DISPLACEMENT_NAMES = ['ux', 'uy', 'uz'];
