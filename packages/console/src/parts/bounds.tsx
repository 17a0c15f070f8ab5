import type { Bounded, Guarantee } from '@ritz/model';
import type { JSX } from 'preact';
import { formatBounded, tidy } from '../numbers.ts';

const MEANINGS: Record<Guarantee, string> = {
  rigorous: 'The full finite element answer provably lies within every bound.',
  estimate: 'The bounds rest on an interpolated or sampled ingredient, and are not proved.',
};

export function GuaranteeBadge({ guarantee }: { guarantee: Guarantee }): JSX.Element {
  return (
    <span class={`badge ${guarantee}`} title={MEANINGS[guarantee]}>
      {guarantee}
    </span>
  );
}

export function GuaranteeNote({ guarantee }: { guarantee: Guarantee }): JSX.Element {
  return <p class="note">{MEANINGS[guarantee]}</p>;
}

export function BoundedValue({
  of,
  digits,
  unit,
}: {
  of: Bounded;
  digits?: number;
  unit?: string;
}): JSX.Element {
  const { value, bound } = formatBounded(of, digits);
  return (
    <span class="bounded">
      <span class="value">{value}</span> <span class="bound">± {tidy(bound)}</span>
      {unit && ' '}
      {unit && <span class="unit">{unit}</span>}
    </span>
  );
}
