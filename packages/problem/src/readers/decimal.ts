// Decimal text to the nearest double, without making a string of each number.

const [PLUS, MINUS, POINT, ZERO, LETTER_D, LETTER_E] = Buffer.from('+-.0de');
const LOWER_CASE = 0x20;

/** An integer of this many digits is a double exactly, and so is ten to the power after it. */
const EXACT_DIGITS = 15;
const EXACT_POWER = 22;
/** Within this power of ten, no step of `roundProduct` overflows or underflows. */
const WIDEST_POWER = 250;
/** Well above the relative error of `roundProduct`'s sum, which is under 2⁻⁹⁶. */
const MARGIN = 2 ** -90;
const SPLITTER = 2 ** 27 + 1;

/** 10ᵏ is `POWER_HIGH + POWER_LOW` at `k + WIDEST_POWER`, to 106 bits. */
const POWER_HIGH = Float64Array.from({ length: 2 * WIDEST_POWER + 1 }, (_, i) =>
  Number(`1e${i - WIDEST_POWER}`),
);
const POWER_LOW = POWER_HIGH.map((high, i) => {
  const power = 10n ** BigInt(Math.abs(i - WIDEST_POWER));
  if (i >= WIDEST_POWER) return Number(power - BigInt(high));
  return Number(2n ** 1000n / power - BigInt(high * 2 ** 1000)) / 2 ** 1000;
});

/**
 * Stores the number at `start` in `target[index]`, correctly rounded, and returns where it ends:
 * `start` itself if there is none. Fortran's `1.0D+00` and `1.0-100` count as numbers.
 */
export function scanDecimal(
  bytes: Uint8Array,
  start: number,
  target: Float64Array,
  index: number,
): number {
  const { length } = bytes;
  const negative = bytes[start] === MINUS;
  const first = negative || bytes[start] === PLUS ? start + 1 : start;
  // The significant digits: the first 15 make `head`, and the rest `tail`.
  let head = 0;
  let tail = 0;
  let digits = 0;
  let point = -1;
  let end = first;
  for (; end < length; end++) {
    const digit = bytes[end] - ZERO;
    if (digit >= 0 && digit <= 9) {
      if (digits < EXACT_DIGITS) head = 10 * head + digit;
      else tail = 10 * tail + digit;
      if (head !== 0) digits++;
    } else if (bytes[end] === POINT && point < 0) point = end;
    else break;
  }
  if (end - first === (point < 0 ? 0 : 1)) return start;

  const mantissaEnd = end;
  let exponent = 0;
  const letter = end < length ? bytes[end] | LOWER_CASE : 0;
  const marked = letter === LETTER_E || letter === LETTER_D;
  const sign = marked ? end + 1 : end;
  const signed = sign < length && (bytes[sign] === MINUS || bytes[sign] === PLUS);
  if (marked || signed) {
    const from = signed ? sign + 1 : sign;
    let to = from;
    for (; to < length && bytes[to] >= ZERO && bytes[to] <= ZERO + 9; to++) {
      exponent = Math.min(10 * exponent + bytes[to] - ZERO, 2e9);
    }
    if (marked ? to > from : to === from + 3 && point >= 0) end = to;
    else exponent = 0;
    if (signed && bytes[sign] === MINUS) exponent = -exponent;
  }

  const power = exponent - (point < 0 ? 0 : mantissaEnd - point - 1);
  let value = NaN;
  if (digits <= EXACT_DIGITS && Math.abs(power) <= EXACT_POWER) {
    const scale = POWER_HIGH[WIDEST_POWER + Math.abs(power)];
    value = power < 0 ? head / scale : head * scale;
  } else if (digits <= 2 * EXACT_DIGITS && Math.abs(power) <= WIDEST_POWER) {
    value = roundProduct(head, tail, Math.max(digits - EXACT_DIGITS, 0), power);
  }
  if (Number.isNaN(value)) {
    value = Number(`${new TextDecoder().decode(bytes.subarray(first, mantissaEnd))}e${exponent}`);
  }
  target[index] = negative ? -value : value;
  return end;
}

/**
 * (head · 10^tailDigits + tail) · 10^power in twice the working precision. It gives NaN where that
 * is too close to the middle of two doubles to tell which is nearer.
 */
function roundProduct(head: number, tail: number, tailDigits: number, power: number): number {
  const shift = POWER_HIGH[WIDEST_POWER + tailDigits];
  const high = head * shift;
  const low = productError(head, shift) + tail;
  const scale = POWER_HIGH[WIDEST_POWER + power];
  const product = high * scale;
  const rest = productError(high, scale) + high * POWER_LOW[WIDEST_POWER + power] + low * scale;
  const above = product + (rest + MARGIN * product);
  return above === product + (rest - MARGIN * product) ? above : NaN;
}

/** The exact product less the rounded one, by Dekker's splitting into halves of 26 bits. */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
