// A maximum or minimum over a box. docs/contributing/maxima.md derives the bound.
import { ROUND_UP, total, UNDERFLOW, type Expression, type Taylor } from '@ritz/expression';
import { dot, norm } from '@ritz/linalg';
import { Derivatives } from '@ritz/model';
import { parseAllStored } from '../coefficients.ts';
import type { StoredExtreme } from '../extremes/data.ts';
import { Extreme, WIDENING } from '../extremes/extreme.ts';
import type { SiteGroup } from '../extremes/site-group.ts';
import type { ReducedSystem } from '../reduced-model.ts';
import type { StateOverBox } from './state.ts';

/** In all the box, a quantity is no further than `below` and `above` from a linear function with these terms. */
interface Plane {
  readonly terms: number[];
  readonly below: number;
  readonly above: number;
}

/** It is the search of a point, whose first derivatives stand for the slopes along the box's axes. */
export class BoxExtreme extends Extreme {
  private readonly coefficients: readonly Expression[];
  /** The coefficients' errors for a value, and for a slope, which also takes what their own slopes do to it. */
  private readonly doubts: Record<'value' | 'slope', Float64Array>;

  constructor(data: StoredExtreme, system: ReducedSystem) {
    const { parameters } = system;
    super(data, system, new Derivatives(parameters.length));
    const texts = [...data.frame.given, ...data.groups.flatMap((own) => own.coefficients)];
    this.coefficients = parseAllStored(texts, parameters);
    const jets = (): Float64Array => new Float64Array(texts.length * (1 + parameters.length));
    this.table.values = jets();
    this.doubts = { value: jets(), slope: jets() };
  }

  over(at: StateOverBox): Taylor {
    const { box, u, error } = at;
    const { search, frame } = this;
    const count = 1 + box.axes.length;
    if (!this.expand(at, count)) return box.between();
    const size = u.parts[0].length;
    const coordinates = Array.from(
      { length: count },
      (_, a) => u.parts[a] ?? new Float64Array(size),
    );
    frame.set(
      { size, coordinates },
      coordinates.map((_, a) => (a === 0 ? error : 0)),
      count,
    );
    search.run();
    const group = this.groups[search.group];
    group.read(false, search.site, search.site + 1);
    group.measure(search.site);
    const winner = this.plane(group, search.site, count);
    // The maximum is no less than the winner, and above it by no more than any site can be.
    let [above, narrowest] = [winner.above, winner.above];
    search.rivals(-Infinity, (own, entry, kind) => {
      const { terms, above: rest } = this.plane(own, entry, count);
      const gaps = terms.map((term, a) => term - winner.terms[a]);
      const lead =
        gaps[0] + ROUND_UP * (total(gaps, 1) + rest) + Number.EPSILON * Math.abs(gaps[0]);
      if (kind === 'cluster' && lead > WIDENING * narrowest) return true;
      above = Math.max(above, lead);
      if (kind !== 'cluster') narrowest = Math.max(narrowest, lead);
      return false;
    });
    const linear = box.zeros().map((_, m) => winner.terms[m] ?? 0);
    const { sign } = this.data;
    const parts = [box.form(linear, 0), box.between({ lower: -winner.below, upper: above })];
    return box.sum(parts, [sign, sign]);
  }

  /** Puts each coefficient's linear part in the table, and the rest in its error. False if one has no bound. */
  private expand({ box, expansion }: StateOverBox, count: number): boolean {
    const { table, doubts } = this;
    table.errors = doubts.value;
    return this.coefficients.every((coefficient, k) => {
      const form = expansion.of(coefficient);
      for (let a = 0; a < count; a++) table.values[a * table.length + k] = form.terms[a];
      doubts.value[k] = ROUND_UP * (form.remainder + box.curvature(form));
      doubts.slope[k] = ROUND_UP * (doubts.value[k] + total(form.terms, 1, count));
      return doubts.slope[k] < Infinity;
    });
  }

  /** Of a site or a cluster that has just been measured. */
  private plane(group: SiteGroup, entry: number, count: number): Plane {
    const { table, doubts } = this;
    const { sign, isLength } = this.data;
    table.errors = doubts.slope;
    const quantity = group.differentiate(entry, count, 0);
    table.errors = doubts.value;
    const parts = Array.from({ length: count }, (_, a) => quantity.components(a));
    const gap = parts.reduce((sum, own) => sum + norm(own.spread) + norm(own.error), UNDERFLOW);
    const rest = ROUND_UP * gap;
    if (!isLength)
      return { terms: parts.map(({ value }) => sign * value[0]), below: rest, above: rest };
    // A length is convex: it lies above its tangent plane, and by no more than this.
    const length = norm(parts[0].value);
    const move = parts.slice(1).reduce((sum, { value }) => sum + norm(value), 0);
    const bend = ROUND_UP * move * (move < 4 * length ? move / (2 * length) : 2);
    const direction = parts[0].value.map((own) => (length > 0 ? own / length : 0));
    return {
      terms: parts.map(({ value }) => sign * dot(direction, value)),
      below: rest + (sign > 0 ? 0 : bend),
      above: rest + (sign > 0 ? bend : 0),
    };
  }
}
