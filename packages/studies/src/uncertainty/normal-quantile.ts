// The library's normal quantile costs a twentieth of a small model's answer, so the middle of the
// distribution is interpolated in a table of it. That is off by less than 1e-9.
import { special } from '../special.ts';

const INTERVALS = 2048;
const TAIL = 1 / 32;

let table: { values: Float64Array; slopes: Float64Array } | undefined;

export function normalQuantile(share: number): number {
  if (!(share > TAIL && share < 1 - TAIL)) return special().normal.inv(share, 0, 1);
  const { values, slopes } = (table ??= tabulated());
  const k = Math.floor(share * INTERVALS);
  const t = share * INTERVALS - k;
  // Hermite's cubic.
  const rise = values[k + 1] - values[k];
  const bend = (1 - t) * (slopes[k] - rise) - t * (slopes[k + 1] - rise);
  return values[k] + t * (rise + (1 - t) * bend);
}

function tabulated(): NonNullable<typeof table> {
  const { normal } = special();
  const values = Float64Array.from({ length: INTERVALS }, (_, k) =>
    normal.inv(k / INTERVALS, 0, 1),
  );
  const slopes = values.map((z) => (Math.sqrt(2 * Math.PI) * Math.exp(z ** 2 / 2)) / INTERVALS);
  return { values, slopes };
}
