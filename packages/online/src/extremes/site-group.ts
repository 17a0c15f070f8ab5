import type { CoefficientTable, Terms } from '../coefficients.ts';
import { MOST_COMPONENTS, type StoredSites } from './data.ts';
import type { Frame } from './frame.ts';
import type { Quantity } from './quantity.ts';

/** A cap is for exact readings. This share of their own errors covers the rounding of the stored ones. */
const CAP_ROUNDING = 1e-9;

/** Gives the quantity at a group's sites and clusters: `read` a run of them, then `measure` each. */
export class SiteGroup {
  private readonly terms: Terms;
  private readonly width: number;
  private readonly rounding: number;
  /** Where the frame keeps the rows. */
  private readonly rows: number;
  private readonly centres: number;
  private readonly radii: number;
  /** What was last read. */
  private first = 0;
  private end = 0;
  private areClusters = false;
  private jetsRead = 0;
  /** The sum of all that round-off added to the components' errors in the last `combine`. */
  private rounded = 0;

  constructor(
    readonly data: StoredSites,
    private readonly table: CoefficientTable,
    private readonly frame: Frame,
    private readonly quantity: Quantity,
  ) {
    const { coefficients, sizes, sites, clusters } = data;
    this.terms = table.add({ coefficients });
    this.width = sizes.length;
    // Of the sums with C, four for a second derivative, and of the quantity's own short formulas.
    this.rounding = (4 * this.width + 2 * MOST_COMPONENTS) * Number.EPSILON;
    this.rows = frame.store(sites.rows, sites.weights.length);
    this.centres = frame.store(clusters.centres, clusters.weights.length);
    this.radii = frame.store(clusters.radii, clusters.weights.length);
  }

  read(areClusters: boolean, first: number, end: number): void {
    this.areClusters = areClusters;
    this.first = first;
    this.end = end;
    this.jetsRead = 0;
    this.readJets(1);
  }

  measure(entry: number): Quantity {
    this.combine(entry, 0);
    const { quantity, frame, rounded } = this;
    quantity.measure();
    quantity.error = Math.min(quantity.error, frame.cap + rounded + CAP_ROUNDING * quantity.error);
    return quantity;
  }

  /** After `measure`. */
  differentiate(entry: number, count: number, least: number): Quantity {
    this.readJets(count);
    for (let d = 1; d < count; d++) this.combine(entry, d);
    this.quantity.differentiate(count, least);
    return this.quantity;
  }

  private readJets(count: number): void {
    const { frame, width, areClusters } = this;
    const [start, rows] = [this.first * width, (this.end - this.first) * width];
    for (; this.jetsRead < count; this.jetsRead++) {
      if (areClusters) frame.read(this.jetsRead, this.centres + start, rows, this.radii + start);
      else frame.read(this.jetsRead, this.rows + start, rows);
    }
  }

  /** Derivative d of C z by the product rule, z being the readings. */
  private combine(entry: number, d: number): void {
    const { data, frame, width, areClusters, rounding, terms } = this;
    const { components, readings, sizes } = data;
    const { weights } = areClusters ? data.clusters : data.sites;
    const { values, errors, derivatives } = this.table;
    const { value, spread, error } = this.quantity.components(d);
    const split = derivatives.splits[d];
    const offset = (entry - this.first) * width;
    for (let i = 0; i < value.length; i++) value[i] = spread[i] = error[i] = 0;
    this.rounded = 0;
    for (let k = 0, last = split.length - 1; k <= last; k++) {
      const b = split[last - k];
      const z = frame.readings[b];
      const radii = frame.radii[b];
      const stateError = frame.error[b];
      const doubt = frame.doubt[b];
      for (let t = 0, at = terms.start(split[k]); t < components.length; t++, at++) {
        const i = components[t];
        const j = readings[t];
        const size = Math.abs(values[at]);
        const loss = errors[at] + rounding * size;
        const radius = areClusters ? radii[offset + j] : 0;
        value[i] += values[at] * z[offset + j];
        spread[i] += size * radius;
        const rounded =
          (size + loss) * sizes[j] * doubt + loss * (Math.abs(z[offset + j]) + radius);
        error[i] += (size + loss) * weights[entry * width + j] * stateError + rounded;
        this.rounded += rounded;
      }
    }
  }
}
