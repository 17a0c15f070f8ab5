import type { Parameter } from './parameters.ts';

/**
 * The number about which a quantity in [low, high] is expanded, since its powers would cancel if it
 * lay more than `widths` widths from the origin. It is 0, or else a short binary number just nearer
 * to 0 than the range, so that subtracting it is exact and leaves a quantity of one sign.
 */
export function localOrigin(low: number, high: number, widths = 4): number {
  const width = high - low;
  const near = low > 0 ? low : Math.min(high, 0);
  if (!(Math.abs(near) > widths * width)) return 0;
  if (width === 0) return near;
  const step = 2 ** Math.ceil(Math.log2(width));
  return (Math.trunc(near / step) - Math.sign(near)) * step;
}

/**
 * A parameter is expanded about 0 for longer, which keeps the coefficients as they were written. A
 * cell's coefficients were expanded for the whole box.
 */
export function parameterOrigin(parameter: Pick<Parameter, 'min' | 'max' | 'whole'>): number {
  const { min, max } = parameter.whole ?? parameter;
  return localOrigin(min, max, 16);
}
