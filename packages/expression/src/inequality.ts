import { InputError, quote } from '@ritz/errors';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export interface Inequality {
  readonly expression: string;
  readonly min?: number;
  readonly max?: number;
}

/** Reads `a <= b`, `a >= b` or `0 <= a <= 1`. A bound is on a closed interval, so `<` means `<=`. */
export function readInequality(text: string): Inequality {
  const sides = text.split(/[<>]=?|[≤≥]/).map((side) => side.trim());
  const [rises, falls] = [/[<≤]/.test(text), /[>≥]/.test(text)];
  if (falls) sides.reverse();
  const [a, b, c] = sides.map((side) =>
    NUMBER.test(side) && Number.isFinite(Number(side)) ? Number(side) : undefined,
  );
  if (rises !== falls && !sides.includes('')) {
    if (sides.length === 3 && a !== undefined && c !== undefined)
      return { expression: sides[1], min: a, max: c };
    if (sides.length === 2 && b !== undefined) return { expression: sides[0], max: b };
    if (sides.length === 2 && a !== undefined) return { expression: sides[1], min: a };
    if (sides.length === 2) return { expression: `${sides[0]} - (${sides[1]})`, max: 0 };
  }
  throw new InputError(`${quote(text)} is not of the form "EXPRESSION <= NUMBER", or with >=`);
}
