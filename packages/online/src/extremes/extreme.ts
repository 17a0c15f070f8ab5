import { InputError } from '@ritz/errors';
import { describePoint } from '@ritz/expression';
import type { Derivatives, Order, Place } from '@ritz/model';
import type { VectorJet } from '../affine-product.ts';
import { CoefficientTable } from '../coefficients.ts';
import type { ReducedSystem } from '../reduced-model.ts';
import { widen } from '../steady/output.ts';
import type { StoredExtreme } from './data.ts';
import { Frame } from './frame.ts';
import { Places } from './places.ts';
import { Quantity } from './quantity.ts';
import { Search } from './search.ts';
import { SiteGroup } from './site-group.ts';

/** A cluster stands for its sites if that widens no derivative's bound by more than this factor. */
export const WIDENING = 1.25;

/** A maximum or minimum of any reduced state whose error is bounded. Its arrays are jets, and are reused. */
export class Extreme {
  readonly name: string;
  readonly value: Float64Array;
  readonly bound: Float64Array;
  lower = 0;
  upper = 0;
  fault?: string;
  readonly search: Search;
  readonly groups: readonly SiteGroup[];
  protected readonly table: CoefficientTable;
  protected readonly frame: Frame;
  private readonly places: Places;
  /** The derivatives' bounds from single sites. */
  private readonly narrowest: Float64Array;
  /** Where the table was last evaluated. */
  private readonly point: number[];
  private order = -1;

  constructor(
    protected readonly data: StoredExtreme,
    private readonly system: Pick<ReducedSystem, 'parameters' | 'assemblyLoss'>,
    derivatives: Derivatives,
  ) {
    const { name, sign, isLength, groups } = data;
    const table = new CoefficientTable(system.parameters, derivatives, system.assemblyLoss);
    const frame = new Frame(data, table);
    const last = groups.reduce((most, own) => own.components.reduce(larger, most), 0);
    const quantity = new Quantity(sign, isLength, last + 1, derivatives);
    [this.name, this.table, this.frame] = [name, table, frame];
    this.groups = groups.map((group) => new SiteGroup(group, table, frame, quantity));
    this.search = new Search(this.groups);
    this.places = new Places(data.places, system.parameters);
    [this.value, this.bound, this.narrowest] = [0, 1, 2].map(() => derivatives.jet());
    this.point = system.parameters.map(() => NaN);
  }

  /** `error` bounds the state's, and its derivatives', in X. `cap` bounds its effect at any site. */
  find(
    point: ArrayLike<number>,
    order: Order,
    state: VectorJet,
    error: ArrayLike<number>,
    cap = Infinity,
  ): void {
    const { search, value, bound } = this;
    const { sign } = this.data;
    const count = this.table.derivatives.count(order);
    this.moveTo(point, order);
    this.frame.set(state, error, count, cap);
    search.run();
    const below = widen(search.value - search.lower, search.value);
    const above = widen(search.upper - search.value, search.value);
    value[0] = sign * search.value;
    this.lower = value[0] - (sign > 0 ? below : above);
    this.upper = value[0] + (sign > 0 ? above : below);
    bound[0] = Math.max(value[0] - this.lower, this.upper - value[0]);
    this.fault = undefined;
    if (count > 1) this.differentiate(count, search.value - below);
  }

  /** Where the reduced field has it. */
  locate(): Place {
    const { group, site } = this.search;
    return this.places.of(this.data.groups[group].sites.nodes[site], this.point);
  }

  /** The full model may have its maximum at any rival, so the bounds cover each one's derivatives. */
  private differentiate(count: number, least: number): void {
    const { search, value, bound, narrowest } = this;
    const winner = this.groups[search.group];
    winner.read(false, search.site, search.site + 1);
    winner.measure(search.site);
    const own = winner.differentiate(search.site, count, least);
    for (let d = 1; d < count; d++) {
      value[d] = own.slope[d];
      bound[d] = narrowest[d] = own.bound[d];
    }
    const gap = (rival: Quantity, d: number): number =>
      Math.abs(rival.slope[d] - value[d]) + rival.bound[d];
    search.rivals(least, (group, entry, kind) => {
      const rival = group.differentiate(entry, count, least);
      for (let d = 1; d < count && kind === 'cluster'; d++)
        if (gap(rival, d) > WIDENING * narrowest[d]) return true;
      for (let d = 1; d < count; d++) {
        bound[d] = Math.max(bound[d], gap(rival, d));
        if (kind !== 'cluster') narrowest[d] = Math.max(narrowest[d], gap(rival, d));
      }
      return false;
    });
    for (let d = 1; d < count; d++) {
      value[d] *= this.data.sign;
      bound[d] = widen(bound[d], value[d]);
      if (bound[d] === Infinity && this.data.isLength)
        this.fault = 'its length may be zero here, where it has no second derivative';
    }
  }

  private moveTo(point: ArrayLike<number>, order: Order): void {
    const last = this.point;
    let isThere = order <= this.order;
    for (let i = 0; i < last.length; i++) {
      isThere &&= last[i] === point[i];
      last[i] = point[i];
    }
    if (isThere) return;
    this.order = this.table.evaluate(last, order) ? order : -1;
    if (this.order >= 0) return;
    const where = describePoint(this.system.parameters, last);
    throw new InputError(
      `a coefficient of ${this.name} has no finite value or derivative at ${where}; ask at a point nearby`,
    );
  }
}

function larger(a: number, b: number): number {
  return Math.max(a, b);
}
