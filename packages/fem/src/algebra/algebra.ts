import { InputError } from '@ritz/errors';
import {
  add,
  call,
  constant,
  divide,
  evaluate,
  format,
  ONE,
  parameterOrigin,
  subtract,
  times,
  ZERO,
  type Expression,
  type Parameter,
} from '@ritz/expression';
import { missedPeaks, samplesAcrossKinks } from '@ritz/mesh';
import { agrees } from './agreement.ts';
import {
  dot,
  factorOut,
  invertAtoms,
  monomial,
  Multiples,
  normalised,
  product,
  proportion,
  scale,
  sum,
  type Polynomial,
} from './polynomial.ts';

/** A component of the unknown or of the test function, or one of its derivatives on the mesh. */
export interface Jet {
  readonly test: boolean;
  readonly component: number;
  /** The axis of the derivative, or −1 for the value. */
  readonly axis: number;
  /** On a facet where the space is cut: the value here less that on the other side. */
  readonly jump?: true;
}

export interface Atom {
  /** What it is a function of. A position is the mesh's coordinates, then a facet's normal. */
  readonly kind: 'parameters' | 'position' | 'both' | 'state';
  readonly expression: Expression;
  /** The degree that quadrature must allow for it. */
  readonly degree?: number;
  /** For a sum that is kept whole, so that it can be divided by. It holds no other such sum. */
  readonly definition?: Polynomial;
  readonly jet?: Jet;
}

/** What rounding alone may cost a coefficient: that of the products and sums which made it. */
const LEAST_LOSS = 32 * Number.EPSILON;
/** A coefficient goes through several steps, each of which may lose the largest gap. */
const LOSSY_STEPS = 4;
const MOST_LOSS = 1e-4;

/** The atoms of one problem, and what can be done with a polynomial by knowing them. */
export class Algebra {
  /** The box's centre, then corners and inner points. */
  readonly samples: readonly number[][];
  private readonly atoms: Atom[] = [];
  private readonly known = new Map<string, number>();
  private readonly sums = new Multiples<number>((p, ratio, q) => agrees(this, p, ratio, q));
  private readonly sampled = new Map<number, Float64Array>();
  private readonly peaks = new Map<number, number[][]>();

  private largestGap = 0;

  /** With `pinned`, the parameters are those numbers, and nothing is expanded in them or merged. The samples show every side of the `motion`'s kinks. */
  constructor(
    readonly parameters: readonly Parameter[],
    readonly pinned?: readonly number[],
    motion: readonly Expression[] = [],
  ) {
    this.samples = pinned ? [[...pinned]] : samplesAcrossKinks(motion, parameters);
  }

  /** The share of itself by which a term of any coefficient so far may be off. */
  get loss(): number {
    return LEAST_LOSS + LOSSY_STEPS * this.largestGap;
  }

  /** Records that a number was replaced by one that differs by this share of it. */
  lose(gap: number): void {
    if (gap > this.largestGap) this.largestGap = gap;
    if (this.loss <= MOST_LOSS) return;
    throw new InputError(
      'the shape is too far from the origin for its size, so double precision cannot place its ' +
        'points; move it nearer',
    );
  }

  /** The meaning of an atom, or of the one that it is the reciprocal of. */
  meaning(atom: number): Atom {
    return this.atoms[Math.abs(atom) - 1];
  }

  /** Atoms of one kind and text are the same. */
  atom(atom: Atom): Polynomial {
    const key = `${atom.kind} ${atom.jet ? Object.values(atom.jet) : format(atom.expression)}`;
    const id = this.known.get(key) ?? this.atoms.push(atom);
    this.known.set(key, id);
    return monomial(1, id);
  }

  /** A parameter, about its local origin. */
  parameter(variable: Expression & { kind: 'variable' }): Polynomial {
    if (this.pinned) return monomial(this.pinned[variable.index]);
    const origin = parameterOrigin(this.parameters[variable.index]);
    const expression = subtract(variable, constant(origin));
    return sum(this.atom({ kind: 'parameters', expression }), monomial(origin));
  }

  kindsOf(p: Polynomial): Set<Atom['kind']> {
    return new Set([...p.values()].flatMap(({ atoms }) => atoms.map((a) => this.meaning(a).kind)));
  }

  /** Of a polynomial in position. */
  degreeOf(p: Polynomial): number {
    return [...p.values()].reduce((most, { atoms }) => {
      const degrees = atoms.map((atom) => this.meaning(atom).degree ?? 0);
      return Math.max(
        most,
        degrees.reduce((total, degree) => total + degree, 0),
      );
    }, 0);
  }

  /** A function of the parameters as one monomial, whose sum stays unexpanded in products. */
  whole(p: Polynomial): Polynomial {
    if (p.size <= 1) return p;
    const [common, cofactor] = factorOut(p);
    const rest = this.expand(cofactor);
    if (rest.size <= 1) return product(rest, monomial(1, ...common));
    const { item, ratio } = this.sums.find(rest, () => {
      const definition = normalised(rest);
      const expression = this.toExpression(definition);
      return [this.atoms.push({ kind: 'parameters', expression, definition }), definition];
    });
    return product(monomial(ratio, item), monomial(1, ...common));
  }

  /** Of a function of the parameters that is not zero. */
  reciprocal(p: Polynomial): Polynomial {
    const [{ factor, atoms }] = this.whole(p).values();
    return monomial(1 / factor, ...invertAtoms(atoms));
  }

  /** Multiplies out the sums that were kept whole, except in denominators. */
  expand(p: Polynomial): Polynomial {
    const definitionOf = (atom: number): Polynomial | undefined =>
      atom > 0 ? this.meaning(atom).definition : undefined;
    return sum(
      ...Array.from(p.values(), ({ factor, atoms }) =>
        product(
          monomial(factor, ...atoms.filter((atom) => !definitionOf(atom))),
          ...atoms.flatMap((atom) => definitionOf(atom) ?? []),
        ),
      ),
    );
  }

  /** The length, as one monomial, of a vector of functions of the parameters that is nowhere zero. */
  length(vector: readonly Polynomial[]): Polynomial {
    const entries = vector.map((entry) => this.expand(entry)).filter(({ size }) => size > 0);
    const ratios = entries.map((entry) => proportion(entry, entries[0]) ?? NaN);
    if (!ratios.some(Number.isNaN)) {
      const first = this.whole(vector.find((entry) => this.expand(entry).size > 0)!);
      return scale(Math.hypot(...ratios) * Math.sign(this.atSamples(first)[0]), first);
    }
    const [{ factor, atoms }] = this.whole(dot(vector, vector)).values();
    const square = this.toExpression(monomial(Math.sign(factor), ...atoms));
    const root = this.atom({ kind: 'parameters', expression: call('sqrt', square) });
    return scale(Math.sqrt(Math.abs(factor)), root);
  }

  /** The values of a function of the parameters. */
  atSamples(p: Polynomial): Float64Array {
    const total = new Float64Array(this.samples.length);
    for (const { factor, atoms } of p.values()) {
      const columns = atoms.map((atom) => this.atomAtSamples(atom));
      for (let s = 0; s < total.length; s++) {
        total[s] += columns.reduce((value, column) => value * column[s], factor);
      }
    }
    return total;
  }

  /** The largest magnitude of a product of atoms: at the samples, or at a narrow peak between them. */
  largest(atoms: readonly number[]): number {
    const p = monomial(1, ...atoms);
    const peaks = atoms.flatMap((atom) => this.peaksOf(atom));
    const values = peaks.map((point) => evaluate(this.toExpression(p), point));
    return Math.max(...[...this.atSamples(p), ...values].map(Math.abs));
  }

  /** Of a function of the parameters alone or of position alone, with common factors taken out. */
  toExpression(p: Polynomial): Expression {
    if (p.size === 0) return ZERO;
    const [common, rest] = factorOut(p);
    const terms = [...rest.values()];
    const withAtoms = (start: Expression, atoms: readonly number[]): Expression =>
      atoms.reduceRight(
        (result, atom) => (atom > 0 ? times : divide)(result, this.meaning(atom).expression),
        start,
      );
    // Halving keeps the tree shallow, however long the sum is.
    const total = (part: typeof terms): Expression => {
      const last = part[part.length - 1];
      if (part.length === 1) return withAtoms(constant(last.factor), last.atoms);
      if (part.length > 8) {
        const half = part.length >> 1;
        return add(total(part.slice(0, half)), total(part.slice(half)));
      }
      const term = withAtoms(constant(Math.abs(last.factor)), last.atoms);
      return (last.factor < 0 ? subtract : add)(total(part.slice(0, -1)), term);
    };
    return withAtoms(total(terms), common);
  }

  private peaksOf(atom: number): number[][] {
    const { expression, definition } = this.meaning(atom);
    if (definition) return [];
    const peaks = this.peaks.get(atom) ?? missedPeaks(expression, this.parameters, this.samples);
    this.peaks.set(atom, peaks);
    return peaks;
  }

  private atomAtSamples(atom: number): Float64Array {
    let values = this.sampled.get(atom);
    if (values === undefined) {
      const { expression } = this.meaning(atom);
      const signed = atom > 0 ? expression : divide(ONE, expression);
      values = Float64Array.from(this.samples, (point) => evaluate(signed, point));
      this.sampled.set(atom, values);
    }
    return values;
  }
}
