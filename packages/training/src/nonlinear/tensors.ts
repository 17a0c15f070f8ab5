// Terms of degree 1 or 2 in the state need no quadrature. Their coefficients span a few functions of the
// parameters, so the reduced terms at a few points give them at all.
import type { Expression } from '@ritz/expression';
import { addScaled, BLOCK, divideBy, multiply, Panel, resident } from '@ritz/linalg';
import { monomialCount, Rule, type StoredTensor, type StoredTerm } from '@ritz/online';
import type { PointwiseTerm } from '@ritz/problem';
import type { Point } from '../sampling.ts';
import type { FullState } from './compiled-term.ts';
import type { FullEquations } from './full-equations.ts';
import { interpolate } from './lifting.ts';
import type { QuadratureFitter } from './quadrature.ts';

const MOST_POINTS = 48;
const MOST_NUMBERS = 4e6;
/** The coefficients are looked at in so many sites of a term, and of each of its pieces. */
const PROBES = { term: 200, piece: 12 };

const isPlace = (name: string): boolean => /^([xyz](_ref)?|n_[xyz])$/.test(name);

/** Infinity, if it is no polynomial in the variables that count. */
function degreeIn(node: Expression, counts: (name: string) => boolean): number {
  if (node.kind === 'constant') return 0;
  if (node.kind === 'variable') return Number(counts(node.name));
  if (node.kind === 'negate') return degreeIn(node.argument, counts);
  if (node.kind === 'call') return degreeIn(node.argument, counts) && Infinity;
  const { operator, right } = node;
  const [a, b] = [degreeIn(node.left, counts), degreeIn(right, counts)];
  if (operator === '+' || operator === '-') return Math.max(a, b);
  if (operator === '*') return a + b;
  if (operator === '/' && b === 0) return a;
  const n = operator === '^' && right.kind === 'constant' ? right.value : 0;
  return Number.isInteger(n) && n > 0 ? a * n : a + b && Infinity;
}

/** Infinity too if a query must check the state at its sites, or a few sites cannot stand for all. */
function degreeOf(
  { fluxes, positive = [], capacity }: PointwiseTerm,
  isState: (name: string) => boolean,
): number {
  const isPlain =
    capacity === undefined &&
    positive.every(({ expression }) => degreeIn(expression, isState) === 0) &&
    fluxes.every((flux) => degreeIn(flux, isPlace) < Infinity);
  return isPlain ? Math.max(...fluxes.map((flux) => degreeIn(flux, isState))) : Infinity;
}

export interface Spaces {
  readonly trial: readonly Float64Array[];
  readonly tests: readonly (Float64Array | undefined)[];
  /** A state's usual norm. */
  readonly scale: number;
}

/** The tensor of the terms that can have one, and the other terms. */
export function reduceExactly(
  full: FullEquations,
  spaces: Spaces,
  fitter: QuadratureFitter,
  points: readonly Point[],
  random: () => number,
): { tensor?: StoredTensor; others: readonly PointwiseTerm[] } {
  const { assembler, equations, system } = full;
  const isState = (name: string): boolean =>
    !isPlace(name) && !system.parameters.some((own) => own.name === name);
  const terms = equations.terms.filter((term) => degreeOf(term, isState) <= 2);
  const degree = terms.some((term) => degreeOf(term, isState) === 2) ? 2 : 1;

  // At random states, the fluxes are random sums of the coefficients.
  const probe = (term: PointwiseTerm, sites: number[], trial: ArrayLike<number>): StoredTerm => ({
    ...fitter.store({ term, sites }, [], []),
    trial: Float64Array.from(trial),
  });
  const probes = terms.map((term) => {
    const sites = probeSites(term, random);
    return { term, sites, trial: assembler.compile(term).slots.flatMap(() => sites.map(random)) };
  });
  const rule = new Rule(
    assembler.ground,
    probes.map(({ term, sites, trial }) => probe(term, sites, trial)),
    1,
    0,
  );
  const samples = points.map((point) => {
    assembler.ground.moveTo(point);
    rule.evaluate(Float64Array.of(1));
    return rule.fluxes.slice();
  });
  const sizes = samples[0].map(
    (_, i) => samples.reduce((most, own) => Math.max(most, Math.abs(own[i])), 0) || 1,
  );
  const scaled = samples.map((own) => own.map((value, i) => value / sizes[i]));
  const { places: rows, taken } = interpolate(scaled.map((own) => own.slice()));
  const length = spaces.tests.length * monomialCount(degree, spaces.trial.length);
  if (rows.length === 0 || rows.length > MOST_POINTS || rows.length * length > MOST_NUMBERS)
    return { others: equations.terms };

  const project = projector(full, terms, degree, spaces);
  const joined = taken.map((k) => {
    const own = new Float64Array(rows.length + length);
    own.set(rows.map((row) => scaled[k][row]));
    assembler.ground.moveTo(points[k]);
    project(own.subarray(rows.length));
    return own;
  });
  const { places, shapes } = interpolate(joined, rows.length);
  const values = new Float64Array(shapes.length * length);
  shapes.forEach((shape, q) => values.set(shape.subarray(rows.length), q * length));
  const chosen = places.map((place) => rows[place]);
  const weights = rule.parts.flatMap(({ start, rows, count }, k) => {
    const { term, sites, trial } = probes[k];
    const isOwn = (row: number): boolean => row >= start && row < start + rows;
    const kept = [...new Set(chosen.filter(isOwn).map((row) => (row - start) % count))];
    const own = assembler.compile(term).slots.flatMap((_, s) => kept.map((i) => s * count + i));
    const test = chosen.flatMap((row) => own.map((at) => Number(start + at === row) / sizes[row]));
    const stored = probe(
      term,
      kept.map((i) => sites[i]),
      own.map((at) => trial[at]),
    );
    return kept.length > 0 ? { ...stored, test: Float64Array.from(test) } : [];
  });
  return {
    tensor: { degree, count: shapes.length, weights, values },
    others: equations.terms.filter((term) => !terms.includes(term)),
  };
}

function probeSites({ sites: { pieces } }: PointwiseTerm, random: () => number): number[] {
  const byPiece = new Map<number, number[]>();
  pieces.forEach((piece, site) => byPiece.get(piece)?.push(site) ?? byPiece.set(piece, [site]));
  const length = Math.max(PROBES.piece, Math.ceil(PROBES.term / byPiece.size));
  return [...byPiece.values()].flatMap((own) =>
    Array.from({ length }, () => own[Math.floor(random() * own.length)]),
  );
}

/** Gives what writes each monomial's coefficient in every test, at the ground's point. */
function projector(
  full: FullEquations,
  terms: readonly PointwiseTerm[],
  degree: number,
  { trial, tests, scale }: Spaces,
): (into: Float64Array) => void {
  const { assembler, one, innerProduct } = full;
  const zero = { values: new Float64Array(one.length) };
  const panel = new Panel(one.length, tests.length);
  for (const test of tests) panel.append(test ?? zero.values);
  const second = resident(innerProduct);
  return (into) => {
    let at = 0;
    const write = (vectors: readonly Float64Array[]): void => {
      for (let j = 0; j < vectors.length; j += BLOCK) {
        for (const products of panel.dotsOfBlock(vectors.slice(j, j + BLOCK))) {
          into.set(products, at);
          at += tests.length;
        }
      }
    };
    write([assembler.residual(terms, zero).vector]);
    const linear = assembler.jacobian(terms, zero);
    const bent = (state: FullState): Float64Array => assembler.jacobian(terms, state, true).values;
    const atZero = bent(zero);
    trial.forEach((own, k) => {
      write([multiply(linear, own)]);
      if (degree === 1) return;
      const share = full.norm(own) / scale;
      second.values.set(addScaled(bent({ values: divideBy(own.slice(), share) }), -1, atZero));
      const images = trial.slice(0, k + 1).map((other) => multiply(second, other));
      write(images.map((image, j) => divideBy(image, (j < k ? 1 : 2) / share)));
    });
  };
}
