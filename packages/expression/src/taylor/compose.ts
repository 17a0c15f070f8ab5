// Functions of Taylor forms, by Taylor's theorem about the argument's constant term.
import { call, divide, ONE } from '../build.ts';
import { differentiate } from '../differentiate.ts';
import { enclose } from '../enclose.ts';
import type { Expression } from '../expression.ts';
import type { FunctionName } from '../functions.ts';
import {
  addIntervals,
  hull,
  multiplyIntervals,
  negateInterval,
  powerOfIntervals,
} from '../interval.ts';
import { magnitude, ROUND_UP, type Taylor, type TaylorBox } from './box.ts';

const X: Expression = { kind: 'variable', index: 0, name: 'x' };
/** Each function and its first three derivatives. */
const series = new Map<string, Expression[]>();

function seriesOf(name: FunctionName | 'reciprocal'): Expression[] {
  let own = series.get(name);
  if (own === undefined) {
    own = [name === 'reciprocal' ? divide(ONE, X) : call(name, X)];
    for (let k = 0; k < 3; k++) own.push(differentiate(own[k], 0));
    series.set(name, own);
  }
  return own;
}

/** Holds f(x) wherever it has a value. Across a kink or a pole, only its range is kept. */
export function compose(box: TaylorBox, name: FunctionName | 'reciprocal', x: Taylor): Taylor {
  const functions = seriesOf(name);
  const image = enclose(functions[0], [x]);
  const plain = box.between(image);
  if (!image.defined || x.terms.every((term, m) => m === 0 || term === 0)) return plain;
  const middle = x.terms[0];
  const around = [{ lower: Math.min(x.lower, middle), upper: Math.max(x.upper, middle) }];
  const third = enclose(functions[3], around);
  if (!third.defined || !enclose(functions[0], around).defined) return plain;
  const offsets = hull(x.lower - middle, x.upper - middle);
  const step = box.form(x.terms.with(0, 0), x.remainder, offsets);
  const [value, slope, bend] = functions
    .slice(0, 3)
    .map((f) => box.between(enclose(f, [{ lower: middle, upper: middle }])));
  const far = magnitude(offsets);
  const smooth = box.sum(
    [value, step, box.product(step, step)],
    [1, slope.terms[0], bend.terms[0] / 2],
    far * (slope.remainder + far * (bend.remainder + (far * magnitude(third)) / 6)),
    image,
  );
  return smooth.remainder < plain.remainder ? smooth : plain;
}

export function negated(form: Taylor): Taylor {
  const { terms, remainder } = form;
  return { terms: terms.map((term) => -term), remainder, ...negateInterval(form) };
}

/** Where either may lead, the larger is a little above a weighted mean of the two. */
export function larger(box: TaylorBox, a: Taylor, b: Taylor): Taylor {
  const range = { lower: Math.max(a.lower, b.lower), upper: Math.max(a.upper, b.upper) };
  const lead = box.sum([a, b], [1, -1], 0, addIntervals(a, negateInterval(b)));
  if (lead.lower >= 0) return a;
  if (lead.upper <= 0) return b;
  const share = lead.upper / (lead.upper - lead.lower);
  const most = ROUND_UP * Math.max((1 - share) * lead.upper, -share * lead.lower);
  return box.sum([b, lead, box.between({ lower: 0, upper: most })], [1, share, 1], 0, range);
}

export function absolute(box: TaylorBox, x: Taylor): Taylor {
  const form = larger(box, x, negated(x));
  return { ...form, lower: Math.max(form.lower, 0) };
}

export function multiply(box: TaylorBox, a: Taylor, b: Taylor): Taylor {
  return box.product(a, b, multiplyIntervals(a, b));
}

/** Holds base^exponent wherever it has a value. */
export function raise(box: TaylorBox, base: Taylor, exponent: Taylor): Taylor {
  const range = powerOfIntervals(base, exponent);
  const { lower, upper } = exponent;
  let found: Taylor;
  if (lower === upper && Number.isSafeInteger(lower)) {
    const factor = lower < 0 ? compose(box, 'reciprocal', base) : base;
    found = wholePower(box, factor, Math.abs(lower));
  } else if (base.lower > 0) {
    found = compose(box, 'exp', multiply(box, exponent, compose(box, 'log', base)));
  } else return box.between(range);
  return box.form(found.terms, found.remainder, range);
}

function wholePower(box: TaylorBox, x: Taylor, count: number): Taylor {
  if (count < 2) return count === 0 ? box.constant(1) : x;
  const half = wholePower(box, x, Math.floor(count / 2));
  const square = box.product(half, half);
  return count % 2 === 0 ? square : box.product(square, x);
}
