// The worst case of one expression at one design, by a global search over the uncertain parameters.
import type { TaylorBox } from '@ritz/expression';
import { spreadPoints, type Vector } from '@ritz/optimize';
import type { DesignProblem } from '../design-problem.ts';
import { BestDesign } from '../global/best-design.ts';
import { branchAndBound, type Effort } from '../global/branch-and-bound.ts';
import { whyNoForms, type Forms } from '../global/forms.ts';
import { whyOpen } from '../global/optimum.ts';

/** Without a proof: the points that are tried beside the corners, and the searches. */
const [SAMPLES, MOST_CORNERS, STARTS] = [64, 64, 4];

/** Its numbers have the sign that makes more of them worse. */
export interface Worst {
  readonly design: DesignProblem;
  /** The worst case found, with the value there and the ends of its interval. */
  readonly unit: Vector;
  readonly value: number;
  readonly lower: number;
  readonly upper: number;
  /** No case is worse in the full model. Without bounds over a box, it is only `upper`. */
  readonly bound: number;
  /** Why `bound` is infinite. */
  readonly fault?: string;
}

/** An expression that may lack a value somewhere in a box has no worst case there. */
class WorstPoint extends BestDesign {
  override formsOver(box: TaylorBox): Forms {
    const forms = super.formsOver(box);
    return forms?.defined ? forms : { objectives: [box.between()], limits: [], defined: false };
  }
}

/** The problem's best is the worst case. Nothing if its expression has no value at any point tried. */
export function findWorst(design: DesignProblem, effort: Effort): Worst | undefined {
  const { region, sign } = design;
  const { length } = region.moving;
  const search = new WorstPoint(design, {
    method: 'newton',
    hasKinks: design.formulas[0].hasKinks,
    isLate: effort.isLate,
  });
  search.searchFrom(region.start);
  const isProvable = whyNoForms(design) === undefined;
  const proof = isProvable ? branchAndBound(search, effort) : undefined;
  if (!isProvable) {
    const corners = Array.from({ length: Math.min(2 ** length, MOST_CORNERS) }, (_, bits) =>
      region.start.map((_, k) => (bits >> (k % Math.log2(MOST_CORNERS))) & 1),
    );
    for (const unit of [...corners, ...spreadPoints(length, SAMPLES)])
      if (!effort.isLate()) search.offer(unit, 0);
    search.searchFromAll(spreadPoints(length, STARTS, 2));
  }
  const unit = search.best?.end.point;
  const reading = unit && design.read(region.point(unit));
  if (unit === undefined || typeof reading !== 'object') return undefined;
  const [own] = reading.values;
  const [lower, upper] = sign < 0 ? [own.lower, own.upper] : [-own.upper, -own.lower];
  const bound = proof ? -proof.lower : upper;
  const fault = proof && bound === Infinity ? whyOpen(design, proof) : undefined;
  return { design, unit, value: -sign * own.value, lower, upper, bound, fault };
}
