import type { Bounded, Guarantee, MeshError } from '@ritz/model';
import { withUnit } from '@ritz/model/units';
import type { JSX } from 'preact';
import { formatBounded, formatNumber, tidy } from '../numbers.ts';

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
  of: Bounded & MeshError;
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

/** Says nothing if the mesh's error is unknown, or zero. */
export function MeshNote({ of, unit }: { of: MeshError; unit?: string }): JSX.Element {
  if (of.singular) {
    return (
      <p class="note wrong mesh-error">
        Singular: it does not converge as the mesh is refined, so none of its digits holds.
      </p>
    );
  }
  if (!of.meshError) return <></>;
  return (
    <p class="note mesh-error" title="An estimate, which is no part of the bound">
      The mesh's own error is about {withUnit(formatNumber(of.meshError, 2), unit)}.
    </p>
  );
}
