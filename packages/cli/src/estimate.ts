import { leadingPlace } from '@ritz/model/rounding';

/** A statistical estimate, down to the second digit of its error. */
export function formatEstimate(value: number, error: number): string {
  if (value === 0 || error === 0) return String(value);
  return value.toPrecision(
    Math.min(Math.max(leadingPlace(value) - leadingPlace(error) + 2, 1), 15),
  );
}
