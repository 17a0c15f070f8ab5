import type { Element } from '../elements/element.ts';
import type { Rule } from '../elements/quadrature.ts';
import type { CellGeometry } from '../space/cell-geometry.ts';

/** An element's basis functions, or one derivative of them, at the points of a rule. */
export class BasisTable {
  /** For each point, a value for each node. */
  private readonly values: Float64Array;
  /** For each of those, the derivatives with respect to the barycentric coordinates. */
  private readonly slopes: Float64Array;
  private readonly corners: number;

  /** `axis` is that of the derivative, or −1 for none. */
  constructor(
    element: Element,
    private readonly axis: number,
    { points }: Rule,
  ) {
    this.corners = points[0].length;
    const nodes = element.nodes(this.corners - 1);
    const table = (
      entry: (a: number, b: number, at: readonly number[]) => number[],
    ): Float64Array =>
      Float64Array.from(points.flatMap((at) => nodes.flatMap(([a, b]) => entry(a, b, at))));
    this.values = table((a, b, at) => [element.value(a, b, at)]);
    this.slopes = table((a, b, at) => at.map((_, k) => element.slope(a, b, at, k)));
  }

  /** The table on a cell. The next call overwrites it. */
  on({ gradients }: CellGeometry): Float64Array {
    const { axis, values, slopes, corners } = this;
    if (axis < 0) return values;
    for (let k = 0, s = 0; k < values.length; k++) {
      let total = 0;
      for (let a = 0; a < corners; a++) total += slopes[s++] * gradients[3 * a + axis];
      values[k] = total;
    }
    return values;
  }
}
