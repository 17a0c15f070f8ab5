// An empirical quadrature: a few weighted sites at which some terms sum to what they do on the whole mesh.
import { dot, largestMagnitude } from '@ritz/linalg';
import { combine, Rule, type StoredTerm } from '@ritz/online';
import type { PointwiseTerm } from '@ritz/problem';
import type { Point } from '../sampling.ts';
import type { Assembler } from './assembler.ts';
import { sparseFit } from './sparse-fit.ts';

/** The candidates are so many times the conditions, within these limits. */
const POOL = { ratio: 2, least: 1000, most: 4000 };
/** With fewer conditions than this for each site, a fit would say little of other states. */
const CONDITIONS_A_SITE = 2.5;
const MOST_SITES = 1500;

/** A state at which the quadrature is to be right, in the trial functions. */
export interface FitState {
  readonly point: Point;
  readonly coordinates: Float64Array;
  readonly step?: { readonly last: Float64Array; readonly pace: number };
  readonly scale: number;
}

/** Some terms and their test functions. All groups of a fit have as many tests, and are summed. */
export interface Group {
  readonly terms: readonly PointwiseTerm[];
  readonly tests: readonly Float64Array[];
}

export interface Chosen {
  readonly term: PointwiseTerm;
  readonly group: number;
  readonly sites: number[];
  readonly weights?: number[];
}

export class QuadratureFitter {
  /** For each cell, how much the trial functions vary in it. */
  private readonly activity: Float64Array;

  constructor(
    private readonly assembler: Assembler,
    private readonly trial: readonly Float64Array[],
    private readonly random: () => number,
    private readonly unknowns: number,
    nodes: number,
  ) {
    const { unknowns: ofCells, width } = assembler.cells;
    this.activity = new Float64Array(ofCells.length / width);
    for (const own of trial) {
      const changes = this.activity.map((_, cell) => {
        let sum = 0;
        for (let k = cell * width, i = 1; i < nodes; i++)
          sum += (own[ofCells[k + i]] - own[ofCells[k]]) ** 2;
        return sum;
      });
      const total = changes.reduce((sum, change) => sum + change, 0);
      if (total > 0) changes.forEach((change, cell) => (this.activity[cell] += change / total));
    }
  }

  /** A term at some of its sites, as a model holds it. */
  store(
    { term, sites, weights }: Omit<Chosen, 'group'>,
    tests: readonly (Float64Array | undefined)[],
    trial = this.trial,
  ): StoredTerm {
    const compiled = this.assembler.compile(term);
    const { pieces, places } = term.sites;
    const axes = [...Array(places.length / pieces.length).keys()];
    return {
      ...compiled.written,
      pieces: Int32Array.from(sites, (site) => pieces[site]),
      places: Float64Array.from(
        axes.flatMap((i) => sites.map((site) => places[i * pieces.length + site])),
      ),
      trial: compiled.tabulate(sites, trial),
      test: compiled.tabulate(sites, tests, weights),
    };
  }

  /**
   * At a typical state, the sums' error is to be under `tolerance` times the state's scale, or with
   * `isRelative` times the largest sum.
   */
  fit(
    groups: readonly Group[],
    states: readonly FitState[],
    tolerance: number,
    isRelative = false,
  ): Chosen[] {
    const { assembler, trial } = this;
    const { ground } = assembler;
    const tests = groups[0]?.tests.length ?? 0;
    if (groups.every(({ terms }) => terms.length === 0)) return [];
    const sums = states.flatMap((state) => {
      const own = this.exactSums(groups, state, tests);
      return own ? [{ state, own }] : [];
    });
    const pool = this.poolOf(groups, sums.length * tests);
    const count = pool.reduce((sum, { sites }) => sum + sites.length, 0);
    if (count * tests * sums.length === 0) return [];
    const largest = Math.max(...sums.map(({ own }) => largestMagnitude(own))) || 1;
    const scaleOf = ({ scale }: FitState): number => (isRelative ? largest : scale);
    const target = Float64Array.from(
      sums.flatMap(({ state, own }) => own.map((x) => x / scaleOf(state))),
    );
    const stored = pool.map((own) => this.store(own, groups[own.group].tests));
    const rule = new Rule(ground, stored, trial.length, 0);

    const fill = (columns: readonly Float64Array[]): void =>
      sums.forEach(({ state }, k) => {
        ground.moveTo(state.point, 0, state.step?.pace);
        if (state.step) rule.interpolate(state.step.last, 'last');
        rule.evaluate(state.coordinates);
        const { fluxes } = rule;
        const share = 1 / scaleOf(state);
        let first = 0;
        for (const { sites, start, rows, count } of rule.parts) {
          const products = new Float64Array(count * tests);
          const { test } = sites;
          for (let j = 0; j < tests; j++) {
            for (let row = 0; row < rows; row += count) {
              for (let i = 0; i < count; i++)
                products[j * count + i] += fluxes[start + row + i] * test[j * rows + row + i];
            }
          }
          for (let i = 0; i < count; i++) {
            const column = columns[first++];
            for (let j = 0; j < tests; j++) column[k * tests + j] = share * products[j * count + i];
          }
        }
      });
    const { taken, weights } = sparseFit(target, count, fill, {
      tolerance: tolerance * Math.sqrt(sums.length),
      most: Math.min(Math.ceil(target.length / CONDITIONS_A_SITE), count, MOST_SITES),
    });
    const weightOf = new Map(taken.map((k, j) => [k, weights[j]]));
    let first = 0;
    return pool.flatMap((own) => {
      const all = own.sites.map(() => weightOf.get(first++));
      const sites = own.sites.filter((_, i) => all[i] !== undefined);
      const weights = all.filter((weight) => weight !== undefined);
      return sites.length > 0 ? { ...own, sites, weights } : [];
    });
  }

  /** Undefined if the state has no meaning. */
  private exactSums(
    groups: readonly Group[],
    { point, coordinates, step }: FitState,
    tests: number,
  ): number[] | undefined {
    const { assembler, trial, unknowns } = this;
    assembler.ground.moveTo(point, 0, step?.pace);
    const [values, last] = [coordinates, step?.last].map(
      (own) => own && combine(trial, own, unknowns),
    );
    const sums = new Array<number>(tests).fill(0);
    for (const group of groups) {
      const { vector, fault } = assembler.residual(group.terms, { values: values!, last });
      if (fault) return undefined;
      group.tests.forEach((test, j) => (sums[j] += dot(test, vector)));
    }
    return sums;
  }

  /** Random sites of each term: half of them anywhere, and half where the trial functions vary. */
  private poolOf(groups: readonly Group[], conditions: number): Chosen[] {
    const terms = groups
      .flatMap(({ terms }, group) => terms.map((term) => ({ term, group })))
      .filter(({ term }) => this.assembler.compile(term).slots.length > 0);
    const size = Math.min(Math.max(POOL.ratio * conditions, POOL.least), POOL.most);
    const claims = terms.map(({ term }) => Math.sqrt(term.sites.weights.length));
    const total = claims.reduce((sum, claim) => sum + claim, 0);
    return terms.map((own, k) => {
      const { cells, points, weights } = own.term.sites;
      const mean = cells.reduce((sum, cell) => sum + this.activity[cell], 0) / cells.length || 1;
      const keys = weights.map(
        (_, site) =>
          -Math.log(this.random()) / (mean + this.activity[cells[Math.floor(site / points)]]),
      );
      const wanted = Math.min(Math.ceil((size * claims[k]) / total), keys.length);
      const limit = keys.slice().sort()[wanted - 1];
      return { ...own, sites: [...keys.keys()].filter((site) => keys[site] <= limit) };
    });
  }
}
