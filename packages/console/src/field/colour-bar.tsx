import type { JSX } from 'preact';
import { formatNumber } from '../numbers.ts';
import { PALETTE, type Painting } from './paint-field.ts';

const GRADIENT = `linear-gradient(to right, ${PALETTE.join()})`;
const TICKS = [0, 0.25, 0.5, 0.75, 1];

export function ColourBar({ title, painting }: { title: string; painting: Painting }): JSX.Element {
  const { range, extremes } = painting;
  const { min, max } = range;
  const span = max - min;
  const label = (share: number): string => {
    const value = min + share * span;
    const size = Math.abs(value);
    // Each tick is given to about a thousandth of the span.
    const digits = span > 0 ? 3 + Math.floor(Math.log10(size)) - Math.floor(Math.log10(span)) : 3;
    const text = digits >= 1 ? formatNumber(value, Math.min(digits, 15)) : '0';
    if (share === 0 && extremes.min < min) return `≤ ${text}`;
    return share === 1 && extremes.max > max ? `≥ ${text}` : text;
  };
  return (
    <div class="colour-bar" role="group" aria-label="Colour scale">
      <span class="name">{title}</span>
      <div class="ramp" style={{ backgroundImage: GRADIENT }} />
      <div class="ticks">
        {TICKS.map((share) => (
          <span key={share}>{label(share)}</span>
        ))}
      </div>
    </div>
  );
}
