// Polynomials whose factors have 512 bits. A formula is multiplied out in these and rounded once,
// so each factor of the result has all its digits, however much the formula's terms cancel.
import { checkProducts, collect, joinAtoms, type Polynomial } from './polynomial.ts';

/** mantissa · 2^exponent. */
type Long = readonly [mantissa: bigint, exponent: number];

export interface Expansion {
  readonly terms: ReadonlyMap<string, { readonly factor: Long; readonly atoms: readonly number[] }>;
  /** Whether no two variables have been multiplied in it. */
  readonly linear: boolean;
}

const BITS = 512;
/**
 * In a linear sum, such as x − L on a side that moves with L, what is left of a variable's factor
 * at this share is the rounding of the shape's map. A constant is known to its last digits.
 */
const [VARIABLE_ROUNDING, CONSTANT_ROUNDING] = [1e-13, 2 * Number.EPSILON];

export function widen(p: Polynomial): Expansion {
  const terms = Array.from(
    p,
    ([key, { factor, atoms }]) => [key, { factor: toLong(factor), atoms }] as const,
  );
  return { terms: new Map(terms), linear: true };
}

export function round({ terms }: Expansion): Polynomial {
  return collect(
    Array.from(terms.values(), ({ factor, atoms }) => ({ factor: toNumber(factor), atoms })),
  );
}

/** a + sign · b. */
export function plus(a: Expansion, b: Expansion, sign: 1n | -1n = 1n): Expansion {
  const linear = a.linear && b.linear;
  const terms = new Map(a.terms);
  for (const [key, { factor, atoms }] of b.terms) {
    const total = addLong(terms.get(key)?.factor ?? [0n, 0], [sign * factor[0], factor[1]]);
    const rounding = atoms.length > 0 ? VARIABLE_ROUNDING : CONSTANT_ROUNDING;
    const isRounding = linear && Math.abs(toNumber(total) / toNumber(factor)) <= rounding;
    if (total[0] === 0n || isRounding) terms.delete(key);
    else terms.set(key, { factor: total, atoms });
  }
  return { terms, linear };
}

export function multiply(a: Expansion, b: Expansion): Expansion {
  checkProducts(a.terms.size * b.terms.size);
  const terms = new Map<string, { factor: Long; atoms: readonly number[] }>();
  for (const p of a.terms.values()) {
    for (const q of b.terms.values()) {
      const atoms = joinAtoms(p.atoms, q.atoms);
      const key = atoms.join();
      const own: Long = [p.factor[0] * q.factor[0], p.factor[1] + q.factor[1]];
      terms.set(key, { factor: addLong(terms.get(key)?.factor ?? [0n, 0], own), atoms });
    }
  }
  for (const [key, { factor }] of terms) if (factor[0] === 0n) terms.delete(key);
  const isNumber = (p: Expansion): boolean => p.terms.size === Number(p.terms.has(''));
  return { terms, linear: a.linear && b.linear && (isNumber(a) || isNumber(b)) };
}

function toLong(value: number): Long {
  const [bits] = new BigUint64Array(Float64Array.of(Math.abs(value)).buffer);
  const [exponent, fraction] = [Number(bits >> 52n), bits & ((1n << 52n) - 1n)];
  const mantissa = exponent === 0 ? fraction << 1n : fraction | (1n << 52n);
  return [value < 0 ? -mantissa : mantissa, exponent - 1075];
}

function toNumber([mantissa, exponent]: Long): number {
  const half = Math.trunc(exponent / 2);
  return mantissa === 0n ? 0 : Number(mantissa) * 2 ** half * 2 ** (exponent - half);
}

function addLong(a: Long, b: Long): Long {
  const [high, low] = a[1] >= b[1] ? [a, b] : [b, a];
  if (high[0] === 0n) return shorten(low);
  if (low[0] === 0n || high[1] - low[1] > 4 * BITS) return shorten(high);
  return shorten([(high[0] << BigInt(high[1] - low[1])) + low[0], low[1]]);
}

function shorten([mantissa, exponent]: Long): Long {
  const excess = Math.max(0, 4 * mantissa.toString(16).length - BITS);
  return [mantissa >> BigInt(excess), exponent + excess];
}
