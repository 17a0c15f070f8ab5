// A pointwise term on the whole mesh: its integrand, and the values of functions at its sites.
import { format } from '@ritz/expression';
import { Integrand, type Ground, type Stretch, type Written } from '@ritz/online';
import type { PointwiseTerm } from '@ritz/problem';
import type { CellUnknowns } from './cell-blocks.ts';

/** About so many sites are evaluated at a time. */
const STRETCH = 256;

/** Room for one component's values in a cell. */
const nodal = new Float64Array(10);

/** Values at every unknown; in a step of time, with those before it. */
export interface FullState {
  readonly values: Float64Array;
  readonly last?: Float64Array;
}

/** A slot in use: its basis, its first place among a cell's unknowns, and that in an entry's tables. */
interface Slot {
  readonly component: number;
  readonly axis: number;
  readonly nodes: number;
  readonly local: number;
  readonly table: number;
}

/** Some entries of a term in a row, with their basis functions. */
interface Visit extends Stretch {
  readonly entry: number;
  readonly entries: number;
  readonly tables: Float64Array;
}

export class CompiledTerm {
  readonly written: Written;
  readonly integrand: Integrand;
  readonly slots: Slot[] = [];
  readonly tableLength: number = 0;
  /** Those with tables of their own. A velocity's components share theirs. */
  private readonly tabled: Slot[] = [];

  constructor(
    ground: Ground,
    private readonly cells: CellUnknowns,
    private readonly term: PointwiseTerm,
  ) {
    const { sites, fluxes, positive = [], capacity } = term;
    this.written = {
      kind: sites.kind,
      fluxes: fluxes.map(format),
      positive: positive.map(({ expression }) => format(expression)),
      ...(capacity && { capacity: format(capacity) }),
    };
    this.integrand = new Integrand(ground, this.written);
    const per = ground.dimension + 1;
    for (const slot of this.integrand.slots) {
      const [component, axis] = [Math.floor(slot / per), (slot % per) - 1];
      const { nodes, local } = cells.components[component];
      const like = this.tabled.find((own) => own.nodes === nodes && own.axis === axis);
      this.slots.push({ component, axis, nodes, local, table: like?.table ?? this.tableLength });
      if (like) continue;
      this.tabled.push(this.slots.at(-1)!);
      this.tableLength += nodes * sites.points;
    }
  }

  /** For each function and slot, its value at some sites times their weights. A missing function is zero. */
  tabulate(
    sites: readonly number[],
    functions: readonly (Float64Array | undefined)[],
    weights?: readonly number[],
  ): Float64Array {
    const { slots, term } = this;
    const { unknowns, width } = this.cells;
    const { cells, points } = term.sites;
    const result = new Float64Array(functions.length * slots.length * sites.length);
    const table = new Float64Array(points * width);
    sites.forEach((site, k) => {
      const entry = Math.floor(site / points);
      slots.forEach(({ component, axis, nodes, local }, s) => {
        term.sites.basis(entry, component, axis, table, 0);
        const [from, start] = [(site % points) * nodes, cells[entry] * width + local];
        functions.forEach((own, j) => {
          let sum = 0;
          for (let i = 0; own && i < nodes; i++) sum += table[from + i] * own[unknowns[start + i]];
          result[(j * slots.length + s) * sites.length + k] = sum * (weights?.[k] ?? 1);
        });
      });
    });
    return result;
  }

  /** Goes through the sites, and gives the visitor room for so many values at each. */
  visit(
    { values, last }: FullState,
    room: number,
    visitor: (stretch: Visit, room: Float64Array) => void,
  ): void {
    const { slots, tableLength } = this;
    const { sites, capacity } = this.term;
    const { cells, points } = sites;
    const most = Math.min(Math.ceil(STRETCH / points), cells.length);
    const tables = new Float64Array(most * tableLength);
    const [now, before, results] = [slots.length, 1, room].map(
      (n) => new Float64Array(n * most * points),
    );
    for (let entry = 0; entry < cells.length && slots.length > 0; entry += most) {
      const entries = Math.min(most, cells.length - entry);
      for (const { component, axis, table } of this.tabled) {
        // The values of a cell's functions at its sites are the same in every cell.
        if (axis < 0 && entry > 0 && sites.kind === 'cells') continue;
        for (let e = 0; e < entries; e++)
          sites.basis(entry + e, component, axis, tables, e * tableLength + table);
      }
      const [first, count] = [entry * points, entries * points];
      const stretch = { sites, first, count, state: [now], last: [before], entry, entries, tables };
      for (let s = 0; s < slots.length; s++) this.interpolate(stretch, values, s, now);
      if (last && capacity) this.interpolate(stretch, last, 0, before);
      visitor(stretch, results);
    }
  }

  private interpolate(stretch: Visit, values: Float64Array, s: number, into: Float64Array): void {
    const { entry, entries, count, tables } = stretch;
    const { nodes, local, table } = this.slots[s];
    const { unknowns, width } = this.cells;
    const { cells, points } = this.term.sites;
    for (let e = 0, to = s * count; e < entries; e++) {
      const start = cells[entry + e] * width + local;
      for (let i = 0; i < nodes; i++) nodal[i] = values[unknowns[start + i]];
      for (let q = 0, k = e * this.tableLength + table; q < points; q++) {
        let sum = 0;
        for (let i = 0; i < nodes; i++) sum += nodal[i] * tables[k++];
        into[to++] = sum;
      }
    }
  }
}
