export function dot(a: ArrayLike<number>, b: ArrayLike<number>, length = a.length): number {
  if (a instanceof Float64Array && b instanceof Float64Array) return dotOfDoubles(a, b, length);
  let sum = 0;
  for (let i = 0; i < length; i++) sum += a[i] * b[i];
  return sum;
}

/** Long vectors have a loop of their own, which is twice as fast for seeing one kind of array. */
function dotOfDoubles(a: Float64Array, b: Float64Array, length: number): number {
  // Two sums, so that neither waits for the other's additions.
  let even = 0;
  let odd = 0;
  let i = 1;
  for (; i < length; i += 2) {
    even += a[i - 1] * b[i - 1];
    odd += a[i] * b[i];
  }
  return i === length ? even + a[i - 1] * b[i - 1] + odd : even + odd;
}

export function sumOfMagnitudes(x: ArrayLike<number>, length = x.length): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += Math.abs(x[i]);
  return sum;
}

export function largestMagnitude(x: ArrayLike<number>, length = x.length): number {
  let largest = 0;
  for (let i = 0; i < length; i++) largest = Math.max(largest, Math.abs(x[i]));
  return largest;
}

/** The Euclidean norm, also where the squares would underflow or overflow. */
export function norm(x: ArrayLike<number>, length = x.length): number {
  const squares = dot(x, x, length);
  if (squares > 1e-280 && squares < 1e280) return Math.sqrt(squares);
  const largest = largestMagnitude(x, length);
  if (largest === 0) return 0;
  let sum = 0;
  for (let i = 0; i < length; i++) sum += (x[i] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** x ← x / divisor. */
export function divideBy(x: Float64Array, divisor: number): Float64Array {
  const inverse = 1 / divisor;
  if (Math.abs(inverse) < 1e290 && Math.abs(inverse) > 1e-290)
    for (let i = 0; i < x.length; i++) x[i] *= inverse;
  else for (let i = 0; i < x.length; i++) x[i] /= divisor;
  return x;
}

/** y ← y + weight x. */
export function addScaled(y: Float64Array, weight: number, x: ArrayLike<number>): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] += weight * x[i];
  return y;
}

/** The entries of x at these places. */
export function gather(x: ArrayLike<number>, places: Int32Array): Float64Array {
  const result = new Float64Array(places.length);
  for (let k = 0; k < places.length; k++) result[k] = x[places[k]];
  return result;
}

/** Writes x's entries to these places of y. */
export function scatter(y: Float64Array, places: Int32Array, x: ArrayLike<number>): Float64Array {
  for (let k = 0; k < places.length; k++) y[places[k]] = x[k];
  return y;
}
