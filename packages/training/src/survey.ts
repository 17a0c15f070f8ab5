import type { Parameter } from '@ritz/expression';
import type { Guarantee } from '@ritz/model';
import type { AffineSystem } from '@ritz/problem';
import { setUp } from './set-up.ts';

/** What training would work with. */
export interface Survey {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly outputs: readonly string[];
  readonly unknowns: number;
  /** Once boundary values are lifted into the load, and terms that are zero left out. */
  readonly terms: { readonly operator: number; readonly load: number };
  readonly symmetric: boolean;
  readonly guarantee: Guarantee;
  readonly stability: { readonly method: string };
  readonly warnings: readonly string[];
}

/** Takes the steps of training that come before the first snapshot, and refuses what they refuse. */
export function survey(system: AffineSystem): Survey {
  const { prepared, kind, full, sampling } = setUp(system);
  return {
    name: system.name,
    parameters: system.parameters,
    outputs: system.outputs.map(({ name }) => name),
    unknowns: prepared.unknowns,
    terms: { operator: prepared.operator.length, load: prepared.load.length },
    symmetric: prepared.symmetric,
    guarantee: kind.guarantee,
    stability: { method: kind.stability(full, sampling).data().method },
    warnings: system.warnings ?? [],
  };
}
