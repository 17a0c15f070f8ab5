import type { ReducedEquation } from '@ritz/online';
import type { FullModel } from '../full/full-model.ts';
import type { Enrichment, OperatorClass } from '../operators/operator-class.ts';
import type { Point } from '../sampling.ts';
import { Basis } from './basis.ts';
import type { BlockNorm } from './dual-norm.ts';

/** A basis that grows by greedy steps, each of which may add several vectors. */
export class Space {
  readonly basis: Basis;
  /** The basis's length after each step. */
  readonly steps: number[] = [];
  /** How the residuals of its equation are measured, if not in X. */
  readonly blockNorms?: readonly BlockNorm[];
  private readonly enrichment: Enrichment;

  /** `mostSnapshots` is for all steps together. */
  constructor(
    full: FullModel,
    operatorClass: OperatorClass,
    private readonly mostSteps: number,
    mostSnapshots: number,
  ) {
    const mostVectors = Math.min(mostSnapshots * operatorClass.vectorsPerSnapshot(full), full.size);
    this.basis = new Basis(full.innerProduct, mostVectors);
    this.blockNorms = operatorClass.blockNorms?.();
    this.enrichment = operatorClass.enrichment(full, this.basis);
  }

  isFull(): boolean {
    const { basis, enrichment, steps, mostSteps } = this;
    return (
      steps.length >= mostSteps || (basis.size >= basis.mostSize && !enrichment.trialSpace?.())
    );
  }

  /** Snapshots that hold nothing new make no step. They are overwritten. */
  step(snapshots: readonly Float64Array[], point: Point): boolean {
    const { basis, enrichment } = this;
    const before = basis.size;
    for (const snapshot of snapshots) enrichment.add(snapshot, point);
    const grown = basis.size > before;
    const made = enrichment.endStep?.(grown) ?? grown;
    if (made) this.steps.push(basis.size);
    return made;
  }

  layout(): Pick<ReducedEquation, 'size' | 'steps' | 'trial'> {
    const trial = this.enrichment.trialSpace?.();
    return { size: this.basis.size, steps: Int32Array.from(this.steps), ...(trial && { trial }) };
  }
}
