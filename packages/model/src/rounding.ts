// Exact arithmetic on the shortest decimal that stands for a finite double.

/** The power of ten of the first digit. */
export function leadingPlace(value: number): number {
  return Number(value.toExponential().split('e')[1]);
}

/** To a multiple of 10^place. */
export function roundAt(
  value: number,
  place: number,
  direction: 'down' | 'up' | 'nearest',
): number {
  const [whole, fraction = ''] = value.toExponential().split('e')[0].split('.');
  const dropped = place - leadingPlace(value) + fraction.length;
  if (dropped <= 0) return value;
  const unit = 10n ** BigInt(dropped);
  const digits =
    BigInt(whole + fraction) + { down: 0n, up: unit - 1n, nearest: unit / 2n }[direction];
  const floor = digits / unit - (digits % unit < 0n ? 1n : 0n);
  return Number(`${floor}e${place}`);
}
