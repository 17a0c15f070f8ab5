// Pointwise terms on the whole mesh: their values, residual and Jacobian, and tables of functions at sites.
import { format } from '@ritz/expression';
import type { SparseMatrix } from '@ritz/linalg';
import { Ground, Integrand, type Stretch, type Written } from '@ritz/online';
import type { AffineSystem, NonlinearEquations, PointwiseTerm } from '@ritz/problem';
import { addProduct, OVERHANG, patternOf } from './cell-blocks.ts';

/** About so many sites are evaluated at a time. */
const STRETCH = 256;

/** Values at every unknown; in a step of time, with those before it. */
export interface FullState {
  readonly values: Float64Array;
  readonly last?: Float64Array;
}

/** Where a state has no meaning. `positive` is what is not, unless something is not finite. */
export interface Fault {
  readonly term: PointwiseTerm;
  readonly site: number;
  readonly positive?: number;
}

/** A term, ready to be evaluated. */
export interface Compiled {
  readonly written: Written;
  readonly integrand: Integrand;
  /** For each slot in use: its basis, its first place among a cell's unknowns, and that in an entry's tables. */
  readonly slots: readonly {
    component: number;
    axis: number;
    nodes: number;
    local: number;
    table: number;
  }[];
  readonly tableLength: number;
}

/** Some entries of a term in a row, with their basis functions. */
interface Visit extends Stretch {
  readonly entry: number;
  readonly entries: number;
  readonly tables: Float64Array;
}

export class Assembler {
  readonly ground: Ground;
  /** A cell's unknowns, `width` of them. */
  readonly unknowns: Int32Array;
  readonly width: number;
  private readonly size: number;
  private readonly components: NonlinearEquations['space']['components'];
  private readonly starts: number[] = [];
  private readonly compiled = new Map<PointwiseTerm, Compiled>();
  private known?: { pattern: SparseMatrix; places: Int32Array };

  constructor({ parameters, mesh, nonlinear }: AffineSystem) {
    const { components: names, space } = nonlinear!;
    const maps = mesh!.maps.map((own) => [...own]);
    const { dimension } = mesh!;
    this.ground = new Ground({
      parameters: [...parameters],
      dimension,
      maps,
      components: [...names],
    });
    this.size = space.size;
    const components = (this.components = space.components.slice(0, names.length));
    const width = (this.width = components.reduce(
      (sum, { perCell }) => (this.starts.push(sum), sum + perCell),
      0,
    ));
    this.unknowns = new Int32Array((width * components[0].ofCells.length) / components[0].perCell);
    components.forEach(({ ofCells, perCell, offset }, c) =>
      ofCells.forEach((node, k) => {
        this.unknowns[Math.floor(k / perCell) * width + this.starts[c] + (k % perCell)] =
          offset + node;
      }),
    );
  }

  compile(term: PointwiseTerm): Compiled {
    const known = this.compiled.get(term);
    if (known) return known;
    const { sites, fluxes, positive = [], capacity } = term;
    const written = {
      kind: sites.kind,
      fluxes: fluxes.map(format),
      positive: positive.map(({ expression }) => format(expression)),
      ...(capacity && { capacity: format(capacity) }),
    };
    const integrand = new Integrand(this.ground, written);
    const per = this.ground.dimension + 1;
    let tableLength = 0;
    const slots = integrand.slots.map((slot) => {
      const component = Math.floor(slot / per);
      const [nodes, table] = [this.components[component].perCell, tableLength];
      tableLength += nodes * sites.points;
      return { component, axis: (slot % per) - 1, nodes, local: this.starts[component], table };
    });
    this.compiled.set(term, { written, integrand, slots, tableLength });
    return this.compile(term);
  }

  /** The first flux at each site. */
  values(term: PointwiseTerm, state: FullState): Float64Array {
    const { integrand } = this.compile(term);
    const all = new Float64Array(term.sites.weights.length);
    this.visit(term, state, integrand.length, (stretch, values) => {
      integrand.evaluate(stretch, values);
      all.set(values.subarray(0, stretch.count), stretch.first);
    });
    return all;
  }

  /** The terms' sum for each basis function as the test. */
  residual(
    terms: readonly PointwiseTerm[],
    state: FullState,
  ): { vector: Float64Array; fault?: Fault } {
    const { unknowns, width } = this;
    const vector = new Float64Array(this.size);
    let fault: Fault | undefined;
    for (const term of terms) {
      const { integrand, slots, tableLength } = this.compile(term);
      const { cells, weights, points } = term.sites;
      this.visit(term, state, integrand.length, (stretch, values) => {
        const { first, count, entry, entries, tables } = stretch;
        integrand.evaluate(stretch, values);
        const at = integrand.faultIn(values, count);
        const positive = Math.floor(at / count) - slots.length;
        if (at >= 0)
          fault ??= { term, site: first + (at % count), ...(positive >= 0 && { positive }) };
        for (let s = 0; s < slots.length; s++) {
          const { nodes, local, table } = slots[s];
          for (let k = 0; k < count; k++) values[s * count + k] *= weights[first + k];
          for (let e = 0; e < entries; e++) {
            const from = s * count + e * points;
            for (let i = 0; i < nodes; i++) {
              let sum = 0;
              for (let q = 0, k = e * tableLength + table + i; q < points; q++, k += nodes)
                sum += values[from + q] * tables[k];
              vector[unknowns[cells[entry + e] * width + local + i]] += sum;
            }
          }
        }
      });
    }
    return { vector, fault };
  }

  /** All Jacobians have one pattern, which is symmetric. */
  jacobian(terms: readonly PointwiseTerm[], state: FullState): SparseMatrix {
    const { width } = this;
    const { pattern, places } = (this.known ??= patternOf(this.unknowns, width, this.size));
    const values = new Float64Array(pattern.column.length);
    const block = new Float64Array(width * width);
    for (const term of terms) {
      const { integrand, slots, tableLength } = this.compile(term);
      const { cells, weights, points } = term.sites;
      const { pairs } = integrand;
      const mixed = new Float64Array(points * width + OVERHANG);
      this.visit(term, state, pairs.length, (stretch, slopes) => {
        const { first, count, entry, entries, tables } = stretch;
        integrand.linearise(stretch, slopes);
        for (let e = 0; e < entries; e++) {
          block.fill(0);
          // The pairs of one flux follow each other.
          for (let k = 0; k < pairs.length;) {
            const row = pairs[k][0];
            mixed.fill(0);
            for (; k < pairs.length && pairs[k][0] === row; k++) {
              const { nodes, local, table } = slots[pairs[k][1]];
              for (let q = 0, from = e * tableLength + table; q < points; q++) {
                const slope = weights[first + e * points + q] * slopes[k * count + e * points + q];
                for (let to = q * width + local, end = to + nodes; to < end; to++)
                  mixed[to] += slope * tables[from++];
              }
            }
            const { nodes, local, table } = slots[row];
            addProduct(
              block,
              local * width,
              tables,
              e * tableLength + table,
              nodes,
              mixed,
              width,
              points,
            );
          }
          const start = cells[entry + e] * block.length;
          for (let k = 0; k < block.length; k++) values[places[start + k]] += block[k];
        }
      });
    }
    return { ...pattern, values };
  }

  /** For each function and slot, its value at some sites times their weights. A missing function is zero. */
  tabulate(
    term: PointwiseTerm,
    sites: readonly number[],
    functions: readonly (Float64Array | undefined)[],
    weights?: readonly number[],
  ): Float64Array {
    const { slots } = this.compile(term);
    const { cells, points } = term.sites;
    const result = new Float64Array(functions.length * slots.length * sites.length);
    const table = new Float64Array(points * this.width);
    sites.forEach((site, k) => {
      const entry = Math.floor(site / points);
      slots.forEach(({ component, axis, nodes, local }, s) => {
        term.sites.basis(entry, component, axis, table, 0);
        const [from, start] = [(site % points) * nodes, cells[entry] * this.width + local];
        functions.forEach((own, j) => {
          let sum = 0;
          for (let i = 0; own && i < nodes; i++)
            sum += table[from + i] * own[this.unknowns[start + i]];
          result[(j * slots.length + s) * sites.length + k] = sum * (weights?.[k] ?? 1);
        });
      });
    });
    return result;
  }

  /** Goes through a term's sites, and gives the visitor room for so many values at each. */
  private visit(
    term: PointwiseTerm,
    { values, last }: FullState,
    room: number,
    visitor: (stretch: Visit, room: Float64Array) => void,
  ): void {
    const { unknowns, width } = this;
    const { slots, tableLength } = this.compile(term);
    const { sites } = term;
    const { cells, points } = sites;
    const most = Math.min(Math.ceil(STRETCH / points), cells.length);
    const tables = new Float64Array(most * tableLength);
    const [now, before, results] = [slots.length, 1, room].map(
      (n) => new Float64Array(n * most * points),
    );
    const nodal = new Float64Array(width);
    for (let entry = 0; entry < cells.length && slots.length > 0; entry += most) {
      const entries = Math.min(most, cells.length - entry);
      const count = entries * points;
      const interpolate = (of: Float64Array, s: number, into: Float64Array): void => {
        const { nodes, local, table } = slots[s];
        for (let e = 0; e < entries; e++) {
          const start = cells[entry + e] * width + local;
          for (let i = 0; i < nodes; i++) nodal[i] = of[unknowns[start + i]];
          for (let q = 0, k = e * tableLength + table; q < points; q++) {
            let sum = 0;
            for (let i = 0; i < nodes; i++) sum += nodal[i] * tables[k++];
            into[s * count + e * points + q] = sum;
          }
        }
      };
      slots.forEach(({ component, axis, table }, s) => {
        for (let e = 0; e < entries; e++)
          sites.basis(entry + e, component, axis, tables, e * tableLength + table);
        interpolate(values, s, now);
      });
      if (last && term.capacity) interpolate(last, 0, before);
      const first = entry * points;
      visitor(
        { sites, first, count, state: [now], last: [before], entry, entries, tables },
        results,
      );
    }
  }
}
