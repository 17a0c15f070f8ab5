// The values, residual and Jacobian of pointwise terms on the whole mesh.
import type { SparseMatrix } from '@ritz/linalg';
import { Ground } from '@ritz/online';
import type { AffineSystem, PointwiseTerm } from '@ritz/problem';
import { addProduct, cellUnknowns, OVERHANG, patternOf, type CellUnknowns } from './cell-blocks.ts';
import { CompiledTerm, type FullState } from './compiled-term.ts';

/** Where a state has no meaning. `positive` is what is not, unless something is not finite. */
export interface Fault {
  readonly term: PointwiseTerm;
  readonly site: number;
  readonly positive?: number;
}

export class Assembler {
  readonly ground: Ground;
  readonly cells: CellUnknowns;
  private readonly size: number;
  private readonly compiled = new Map<PointwiseTerm, CompiledTerm>();
  private known?: { pattern: SparseMatrix; places: Int32Array };

  constructor({ parameters, mesh, nonlinear }: AffineSystem) {
    this.ground = new Ground({
      parameters: [...parameters],
      dimension: mesh!.dimension,
      maps: mesh!.maps.map((own) => [...own]),
      components: [...nonlinear!.components],
    });
    this.size = nonlinear!.space.size;
    this.cells = cellUnknowns(nonlinear!);
  }

  compile(term: PointwiseTerm): CompiledTerm {
    const { compiled, ground, cells } = this;
    if (!compiled.has(term)) compiled.set(term, new CompiledTerm(ground, cells, term));
    return compiled.get(term)!;
  }

  /** The first flux at each site. */
  values(term: PointwiseTerm, state: FullState): Float64Array {
    const compiled = this.compile(term);
    const { integrand } = compiled;
    const all = new Float64Array(term.sites.weights.length);
    compiled.visit(state, integrand.length, (stretch, values) => {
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
    const { unknowns, width } = this.cells;
    const vector = new Float64Array(this.size);
    let fault: Fault | undefined;
    for (const term of terms) {
      const compiled = this.compile(term);
      const { integrand, slots, tableLength } = compiled;
      const { cells, weights, points } = term.sites;
      compiled.visit(state, integrand.length, (stretch, values) => {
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

  /** All Jacobians have one pattern, which is symmetric. With `isBent`, what no state changes may be left out. */
  jacobian(terms: readonly PointwiseTerm[], state: FullState, isBent = false): SparseMatrix {
    const { width } = this.cells;
    const { pattern, places } = (this.known ??= patternOf(this.cells, this.size));
    const values = new Float64Array(pattern.column.length);
    const block = new Float64Array(width * width);
    for (const term of terms) {
      const compiled = this.compile(term);
      const { integrand, slots, tableLength } = compiled;
      const { cells, weights, points } = term.sites;
      const { pairs, bent } = integrand;
      if (pairs.length === 0) continue;
      const mixed = new Float64Array(points * width + OVERHANG);
      compiled.visit(state, pairs.length, (stretch, slopes) => {
        const { first, count, entry, entries, tables } = stretch;
        integrand.linearise(stretch, slopes);
        for (let e = 0; e < entries; e++) {
          block.fill(0);
          // The pairs of one flux follow each other.
          for (let k = 0; k < pairs.length;) {
            const row = pairs[k][0];
            if (isBent && !bent.has(row)) {
              k++;
              continue;
            }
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
}
