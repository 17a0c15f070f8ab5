import { addScaled, gather, multiply, packColumns, scatter } from '@ritz/linalg';
import type { TrialSpace } from '@ritz/online';
import type { TrainingSettings } from '@ritz/problem';
import type { FullModel } from '../full/full-model.ts';
import type { Enrichment } from '../operators/operator-class.ts';
import type { FlowUnknowns } from '../prepare/prepared-system.ts';
import type { Basis } from '../reduction/basis.ts';
import type { Point } from '../sampling.ts';

export type SupremizerOption = TrainingSettings['supremizers'];

/** A part of a snapshot that is under this share of it is round-off. */
export const NEGLIGIBLE = 1e-13;

/** x's entries at `from`, put at `to` in a vector that is otherwise zero. */
export function moved(x: Float64Array, from: Int32Array, to = from): Float64Array {
  return scatter(new Float64Array(x.length), to, gather(x, from));
}

/** X⁻¹ Bᵀ ξ in the `velocity` block: for each term of the operator, or for their sum at a point. */
export function supremizers(
  full: FullModel,
  option: SupremizerOption,
  pressure: Float64Array,
  velocity: Int32Array,
  point: Point,
): Float64Array[] {
  if (option === 'none') return [];
  let sources = full.operator.terms.map(({ matrix }) =>
    moved(multiply(matrix, pressure), velocity),
  );
  if (option === 'snapshot') {
    const theta = full.theta(point);
    const zero = new Float64Array(full.size);
    sources = [sources.reduce((sum, source, q) => addScaled(sum, theta[q], source), zero)];
  }
  for (const source of sources) full.innerProduct.factor.solve(source);
  return sources;
}

export function supremizerCount(full: FullModel, option: SupremizerOption): number {
  if (option === 'none') return 0;
  return option === 'snapshot' ? 1 : full.operator.terms.length;
}

/**
 * Velocity and pressure enter the basis apart, and each new pressure brings its supremizers. With
 * the option `query` the basis holds those of every term, and a query uses their sum at its point.
 */
export class StokesEnrichment implements Enrichment {
  private readonly trialColumns: Float64Array[] = [];
  private readonly trialSteps: number[] = [];

  constructor(
    private readonly full: FullModel,
    private readonly basis: Basis,
    private readonly flow: FlowUnknowns,
    private readonly option: SupremizerOption,
  ) {}

  add(snapshot: Float64Array, point: Point): void {
    const { full, basis, flow, option } = this;
    const { innerProduct } = full;
    const noise = NEGLIGIBLE * innerProduct.norm(snapshot);
    const [velocity, pressure] = [flow.velocity, flow.pressure].map((at) => moved(snapshot, at));
    if (innerProduct.norm(velocity) > noise) {
      basis.add(velocity.slice());
      this.addTrialVector(velocity);
    }
    if (!(innerProduct.norm(pressure) > noise && basis.add(pressure))) return;
    this.addTrialVector(pressure);
    const partners = supremizers(full, option, pressure, flow.velocity, point);
    for (const partner of partners) basis.add(partner.slice());
    this.addTrialVector(undefined, partners);
  }

  endStep(grown: boolean): boolean {
    const count = this.trialColumns.length / (this.full.operator.terms.length + 1);
    if (!grown && count === (this.trialSteps.at(-1) ?? 0)) return false;
    this.trialSteps.push(count);
    return true;
  }

  trialSpace(): TrialSpace | undefined {
    if (this.option !== 'query') return undefined;
    return { columns: packColumns(this.trialColumns), steps: Int32Array.from(this.trialSteps) };
  }

  private addTrialVector(fixed?: Float64Array, byTerm: readonly Float64Array[] = []): void {
    if (this.option !== 'query') return;
    for (const part of [fixed, ...this.full.operator.terms.map((_, q) => byTerm.at(q))])
      this.trialColumns.push(part ? this.basis.coordinates(part) : new Float64Array());
  }
}
