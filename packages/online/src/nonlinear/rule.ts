import { allocateColumns, type Columns } from '@ritz/linalg';
import type { StoredTerm } from './data.ts';
import type { Ground } from './ground.ts';
import { Integrand, type Stretch } from './integrand.ts';

interface Part extends Stretch {
  readonly integrand: Integrand;
  readonly sites: StoredTerm;
  readonly state: Float64Array[];
  readonly last: Float64Array[];
  /** Its first row in the tables, and how many it has. */
  readonly start: number;
  readonly rows: number;
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/** Some integrands at a few sites, for a state that is given by its coordinates. */
export class Rule {
  readonly parts: readonly Part[];
  /** For each part and slot, a value at every site. */
  readonly fluxes: Float64Array;
  private readonly trial: Columns;
  private readonly test: Columns;
  private readonly coordinates: Float64Array;
  private readonly products: Float64Array;

  constructor(ground: Ground, terms: readonly StoredTerm[], trials: number, tests: number) {
    let total = 0;
    this.parts = terms.map((sites) => {
      const integrand = new Integrand(ground, sites);
      const count = sites.pieces.length;
      const [start, rows] = [total, count * integrand.slots.length];
      total += rows;
      const values = new Float64Array(count * integrand.length);
      const slopes = new Float64Array(count * integrand.pairs.length);
      return {
        integrand,
        sites,
        first: 0,
        count,
        state: [],
        last: [],
        start,
        rows,
        values,
        slopes,
      };
    });
    const memory = allocateColumns(
      { trial: [total, trials], test: [total, tests] },
      { coordinates: trials, fluxes: total, products: tests },
    );
    ({ trial: this.trial, test: this.test, fluxes: this.fluxes } = memory);
    ({ coordinates: this.coordinates, products: this.products } = memory);
    for (const [key, count] of [
      ['trial', trials],
      ['test', tests],
    ] as const) {
      memory[key].clear(total);
      memory[key].count = count;
      for (const { sites, start, rows } of this.parts) {
        for (let j = 0; j < count; j++)
          memory[key].column(j).set(sites[key].subarray(j * rows, (j + 1) * rows), start);
      }
    }
  }

  /** Sets derivative number d of the state at the sites, or of that before a step. */
  interpolate(coordinates: Float64Array, key: 'state' | 'last', d = 0): void {
    const { fluxes, trial } = this;
    this.coordinates.set(coordinates);
    trial.count = coordinates.length;
    if (trial.count > 0 && trial.rows > 0) trial.multiply(this.coordinates, fluxes);
    else fluxes.fill(0);
    for (const { [key]: own, start, rows } of this.parts)
      (own[d] ??= new Float64Array(rows)).set(fluxes.subarray(start, start + rows));
  }

  /**
   * Sets `fluxes`, or their derivative number d, given that of the coordinates and after all lower
   * ones. False if the state has no meaning.
   */
  evaluate(coordinates: Float64Array, d = 0): boolean {
    const { fluxes } = this;
    this.interpolate(coordinates, 'state', d);
    let isSound = true;
    for (const part of this.parts) {
      const { integrand, start, rows, values, count } = part;
      integrand.evaluate(part, values, d);
      fluxes.set(values.subarray(0, rows), start);
      isSound &&= d > 0 || integrand.faultIn(values, count) < 0;
    }
    return isSound;
  }

  /** Prepares `slope`, at the state last evaluated. */
  linearise(): void {
    for (const part of this.parts) part.integrand.linearise(part, part.slopes);
  }

  /** Sets `fluxes` to their derivative by coordinate j. */
  slope(j: number): void {
    const { fluxes } = this;
    const column = this.trial.column(j);
    fluxes.fill(0);
    for (const { integrand, start, count, slopes } of this.parts) {
      const { pairs } = integrand;
      for (let k = 0; k < pairs.length; k++) {
        const to = start + pairs[k][0] * count;
        const from = start + pairs[k][1] * count;
        for (let i = 0, at = k * count; i < count; i++)
          fluxes[to + i] += slopes[at + i] * column[from + i];
      }
    }
  }

  /** The products of `fluxes` with the first tests. The next call overwrites them. */
  tested(count = this.test.count): Float64Array {
    if (count > 0 && this.test.rows > 0) this.test.dots(this.fluxes, this.products, 0, count);
    return this.products.subarray(0, count);
  }
}
