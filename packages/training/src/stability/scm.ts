import { divideBy, dot, multiply, packColumns } from '@ritz/linalg';
import { CoercivityBound, type StabilityData } from '@ritz/model';
import type { FullModel } from '../full/full-model.ts';
import { notCoercive } from '../full/refusals.ts';
import type { GreedyTarget } from '../greedy.ts';
import type { Point } from '../sampling.ts';
import { termRanges } from './min-theta.ts';

/**
 * The successive constraint method. Each anchor is a point where the coercivity constant has been
 * bounded from below; its eigenvector gives upper bounds everywhere, which show where the gap is.
 */
export class SuccessiveConstraints {
  data!: StabilityData;
  private bound!: CoercivityBound;
  private readonly anchors: Float64Array[] = [];
  private readonly constants: number[] = [];
  private readonly quotients: Float64Array[] = [];

  constructor(private readonly full: FullModel) {
    this.update();
  }

  /** Adds anchors until the lower bound is at least `share` of the upper one. */
  target(share: number, mostAnchors: number): GreedyTarget {
    const noErrors = new Float64Array(this.full.operator.length);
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
      extend: (point) => this.addAnchor(point),
    };
  }

  private addAnchor(point: Point): void {
    const { operator, spectrum, innerProduct, system, factorizer } = this.full;
    const theta = this.full.theta(point);
    const least = spectrum.coercivity(operator, theta);
    if (least === undefined) throw notCoercive(system, factorizer, point);
    const v = divideBy(least.vector, innerProduct.norm(least.vector));
    this.anchors.push(theta);
    this.constants.push(least.lower);
    this.quotients.push(
      Float64Array.from(operator, ({ symmetricPart }) => dot(v, multiply(symmetricPart, v))),
    );
    this.update();
  }

  private update(): void {
    this.data = {
      method: 'scm',
      ...termRanges(this.full.operator),
      anchors: packColumns(this.anchors),
      constants: Float64Array.from(this.constants),
    };
    this.bound = new CoercivityBound(this.data);
  }
}
