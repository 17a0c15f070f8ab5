import { ALL_REALS, isBounded, UNDERFLOW, type Interval } from '../interval.ts';

const EPSILON = Number.EPSILON;
/** Covers the rounding of a sum of up to a million terms that are not negative. */
export const ROUND_UP = 1 + 2 ** -30;

/**
 * A function on a box. At every point it is within `remainder` of a quadratic, and between `lower`
 * and `upper`. The quadratic's variables run from −1 to 1 along the box's axes.
 */
export interface Taylor extends Interval {
  /** The constant, a slope for each axis, and then the factor of x_i x_j for each i and j ≤ i. */
  readonly terms: readonly number[];
  /** Infinite if only `lower` or `upper` is known, or neither. */
  readonly remainder: number;
}

/** The largest magnitude in an interval. */
export function magnitude({ lower, upper }: Interval): number {
  return Math.max(-lower, upper);
}

/** Arithmetic on the Taylor forms of one box. Every result's remainder covers its rounding. */
export class TaylorBox {
  readonly centre: readonly number[];
  /** The places of the sides that have a width, and half of each width, rounded up. */
  readonly axes: readonly number[];
  readonly radii: readonly number[];
  /** Of a form's terms. */
  readonly length: number;

  constructor(readonly sides: readonly Interval[]) {
    const centre = (this.centre = sides.map(({ lower, upper }) =>
      lower === upper ? lower : Math.min(Math.max(lower / 2 + upper / 2, lower), upper),
    ));
    this.axes = [...sides.keys()].filter((i) => sides[i].lower < sides[i].upper);
    this.radii = this.axes.map(
      (i) => Math.max(sides[i].upper - centre[i], centre[i] - sides[i].lower) * (1 + 2 * EPSILON),
    );
    this.length = ((this.axes.length + 1) * (this.axes.length + 2)) / 2;
  }

  /** The place among the terms of x_a x_b, where x_0 is 1 and the axes count from 1. */
  place(a: number, b: number): number {
    if (a < b) return this.place(b, a);
    return b === 0 ? a : this.axes.length + (a * (a - 1)) / 2 + b;
  }

  zeros(): number[] {
    return new Array<number>(this.length).fill(0);
  }

  /** The parameter at this place among the sides. */
  variable(i: number): Taylor {
    const terms = this.zeros();
    const axis = this.axes.indexOf(i);
    terms[0] = this.centre[i];
    if (axis >= 0) terms[1 + axis] = this.radii[axis];
    return { terms, remainder: 0, lower: this.sides[i].lower, upper: this.sides[i].upper };
  }

  constant(value: number): Taylor {
    return this.between({ lower: value, upper: value });
  }

  /** A function of which only its range is known. */
  between(range = ALL_REALS): Taylor {
    const { lower, upper } = range.lower <= range.upper ? range : ALL_REALS;
    const terms = this.zeros();
    if (!isBounded({ lower, upper })) return { terms, remainder: Infinity, lower, upper };
    terms[0] = lower === upper ? lower : lower / 2 + upper / 2;
    const remainder = ROUND_UP * Math.max(upper - terms[0], terms[0] - lower);
    return { terms, remainder, lower, upper };
  }

  /** The form with these parts. Its range is the quadratic's, unless the `known` one is narrower. */
  form(terms: readonly number[], rest: number, known = ALL_REALS): Taylor {
    const remainder = ROUND_UP * rest + UNDERFLOW;
    let [fall, rise] = [remainder, remainder];
    for (let a = 1; a <= this.axes.length; a++) {
      const square = this.place(a, a);
      fall += drop(terms[a], terms[square]);
      rise += drop(terms[a], -terms[square]);
      const mixed = total(terms, square - a + 1, square);
      fall += mixed;
      rise += mixed;
    }
    const rounding = 2 * EPSILON * Math.abs(terms[0]);
    const lower = terms[0] - (ROUND_UP * fall + rounding);
    const upper = terms[0] + (ROUND_UP * rise + rounding);
    if (!Number.isFinite(upper - lower)) return this.between(known);
    return {
      terms,
      remainder,
      lower: Math.max(lower, known.lower),
      upper: Math.min(upper, known.upper),
    };
  }

  /** Σ weight · part, and anything more of a magnitude up to `rest`. */
  sum(parts: readonly Taylor[], weights: ArrayLike<number>, rest = 0, known?: Interval): Taylor {
    const terms = this.zeros();
    for (let k = 0; k < parts.length; k++) {
      const weight = weights[k];
      if (weight === 0) continue;
      const own = parts[k].terms;
      let size = 0;
      for (let m = 0; m < terms.length; m++) {
        const term = weight * own[m];
        size += Math.abs(term) + Math.abs((terms[m] += term));
      }
      rest += Math.abs(weight) * parts[k].remainder + EPSILON * size;
    }
    return this.form(terms, rest, known);
  }

  /** Terms of the third and fourth degree go to the remainder. */
  product(f: Taylor, g: Taylor, known?: Interval): Taylor {
    const [p, q] = [f.terms, g.terms];
    const n = this.axes.length;
    const terms = this.zeros();
    terms[0] = p[0] * q[0];
    for (let a = 1, m = n + 1; a <= n; a++) {
      terms[a] = p[0] * q[a] + p[a] * q[0];
      for (let b = 1; b <= a; b++, m++)
        terms[m] = p[0] * q[m] + p[m] * q[0] + p[a] * q[b] + (b < a ? p[b] * q[a] : 0);
    }
    const [bendP, bendQ] = [this.curvature(f), this.curvature(g)];
    const higher = total(p, 1, n + 1) * bendQ + bendP * (total(q, 1, n + 1) + bendQ);
    const size = total(p);
    const inherited = f.remainder * magnitude(g) + size * g.remainder;
    return this.form(terms, higher + inherited + 4 * EPSILON * size * total(q), known);
  }

  /** The sum of the magnitudes of a form's terms of the second degree. */
  curvature({ terms }: Taylor): number {
    return total(terms, this.axes.length + 1);
  }

  /** A part of `sides`, which are within this box, that holds all their points where f ≤ `most`. */
  narrow(sides: readonly Interval[], f: Taylor, most: number): readonly Interval[] {
    const { terms, remainder } = f;
    const spread = total(terms, 1) + remainder;
    // How far the linear part may rise from its least value.
    const room =
      most - terms[0] + ROUND_UP * spread + 4 * EPSILON * (Math.abs(most) + Math.abs(terms[0]));
    return this.axes.reduce((own, i, axis) => {
      const slope = terms[1 + axis];
      const share = (ROUND_UP * Math.max(room, 0)) / Math.abs(slope);
      if (!(share < 2)) return own;
      const [centre, radius, { lower, upper }] = [this.centre[i], this.radii[axis], own[i]];
      const reach = (share - 1) * radius + 8 * EPSILON * (Math.abs(centre) + radius) + UNDERFLOW;
      const inside = (x: number): number => Math.min(Math.max(x, lower), upper);
      return own.with(
        i,
        slope > 0
          ? { lower, upper: inside(centre + reach) }
          : { lower: inside(centre - reach), upper },
      );
    }, sides);
  }
}

/** The most by which g x + h x² is below 0, for x from −1 to 1. */
function drop(g: number, h: number): number {
  const slope = Math.abs(g);
  return slope < 2 * h ? (slope / (4 * h)) * slope : slope - h;
}

/** The sum of some terms' magnitudes. */
export function total(terms: readonly number[], from = 0, to = terms.length): number {
  let sum = 0;
  for (let m = from; m < to; m++) sum += Math.abs(terms[m]);
  return sum;
}
