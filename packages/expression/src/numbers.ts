/** `most` wins where the limits cross. */
export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** To so many significant digits. As text it has no trailing zeros. */
export function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}
