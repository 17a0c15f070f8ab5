import { divideBy, dot, multiply, packColumns } from '@ritz/linalg';
import { CoercivityBound, type CoercivityData } from '@ritz/online';
import type { Factorizer } from '../full/factorizer.ts';
import type { FullModel } from '../full/full-model.ts';
import { notCoercive } from '../full/refusals.ts';
import type { Spectrum } from '../full/spectrum.ts';
import type { GreedyGoal } from '../greedy.ts';
import type { Point } from '../sampling.ts';
import { stepsDone } from '../set-up-progress.ts';
import { termRanges } from './min-theta.ts';

/**
 * The successive constraint method. Each anchor is a point where the coercivity constant has been
 * bounded from below; its eigenvector gives upper bounds everywhere, which show where the gap is.
 */
export class SuccessiveConstraints {
  data!: CoercivityData;
  private bound!: CoercivityBound;
  private readonly anchors: Float64Array[] = [];
  private readonly constants: number[] = [];
  private readonly quotients: Float64Array[] = [];

  constructor(
    private readonly full: FullModel,
    private readonly spectrum: Spectrum,
    private readonly factorizer: Factorizer,
  ) {
    this.update();
  }

  /** Adds anchors until the lower bound is at least `share` of the upper one. */
  goal(share: number, mostAnchors: number): GreedyGoal {
    const noErrors = new Float64Array(this.full.operator.terms.length);
    return {
      tolerance: 1 - share,
      isFull: () => this.anchors.length >= mostAnchors,
      estimate: (point) => {
        const theta = this.full.theta(point);
        const upper = Math.min(...this.quotients.map((quotient) => dot(theta, quotient)));
        const gap =
          upper > 0 && upper < Infinity ? 1 - this.bound.at(theta, noErrors) / upper : Infinity;
        return { bound: gap, need: gap };
      },
      extend: (point) => {
        this.addAnchor(point);
        return true;
      },
    };
  }

  private addAnchor(point: Point): void {
    const { operator, innerProduct, system, journal } = this.full;
    const theta = this.full.theta(point);
    const [[constant], quotients] = journal.recall('coercivity', point, () => {
      const least = this.spectrum.coercivity(operator.terms, theta);
      if (least === undefined) throw notCoercive(system, this.factorizer, point);
      const v = divideBy(least.vector, innerProduct.norm(least.vector));
      return [
        Float64Array.of(least.lower),
        Float64Array.from(operator.terms, (term) => dot(v, multiply(term.symmetricPart, v))),
      ];
    });
    this.anchors.push(theta);
    this.constants.push(constant);
    this.quotients.push(quotients);
    this.update();
    stepsDone();
  }

  private update(): void {
    this.data = {
      method: 'scm',
      ...termRanges(this.full.operator.terms),
      anchors: packColumns(this.anchors),
      constants: Float64Array.from(this.constants),
    };
    this.bound = new CoercivityBound(this.data);
  }
}
