/** y = A x in the rows `first` up to `end`, for a matrix in compressed rows. */
export function sparseProduct(
  rowStart: usize,
  column: usize,
  values: usize,
  x: usize,
  y: usize,
  first: usize,
  end: usize,
): void {
  let at = column + 4 * load<u32>(rowStart + 4 * first);
  let entry = values + 8 * load<u32>(rowStart + 4 * first);
  for (let i = first; i < end; i++) {
    const last = column + 4 * load<u32>(rowStart + 4 * i, 4);
    let even: f64 = 0;
    let odd: f64 = 0;
    for (; at + 12 < last; at += 16, entry += 32) {
      even += load<f64>(entry) * pick(x, at) + load<f64>(entry, 8) * pick(x, at + 4);
      odd += load<f64>(entry, 16) * pick(x, at + 8) + load<f64>(entry, 24) * pick(x, at + 12);
    }
    for (; at < last; at += 4, entry += 8) even += load<f64>(entry) * pick(x, at);
    store<f64>(y + 8 * i, even + odd);
  }
}

function pick(x: usize, index: usize): f64 {
  return load<f64>(x + 8 * load<u32>(index));
}
