/** A facet round a node whose flow is unknown. It joins two cells, or leads from one to a given value. */
export interface Link {
  readonly cell: number;
  readonly other?: number;
  readonly area: number;
  /** How often the flow out of `cell` through it is wanted. */
  readonly count: number;
}

/** A pivot this small beside its diagonal is zero, and a weight this near to a whole number is that. */
const ROUNDING = 1e-10;

/** The weights w of the cells that make Σ area (count − w_cell + w_other)² least. */
export function weighCells(cells: number, links: readonly Link[]): number[] {
  const rows = Array.from({ length: cells }, () => new Float64Array(cells + 1));
  for (const { cell, other, area, count } of links) {
    rows[cell][cell] += area;
    rows[cell][cells] += area * count;
    if (other === undefined) continue;
    rows[other][other] += area;
    rows[other][cells] -= area * count;
    rows[cell][other] -= area;
    rows[other][cell] -= area;
  }
  const diagonal = rows.map((row, i) => row[i]);
  const isFree = (i: number): boolean => !(rows[i][i] > ROUNDING * diagonal[i]);
  rows.forEach((pivot, i) => {
    for (let k = i + 1; k < cells && !isFree(i); k++) {
      const factor = rows[k][i] / pivot[i];
      for (let j = i; factor !== 0 && j <= cells; j++) rows[k][j] -= factor * pivot[j];
    }
  });
  const weights = new Array<number>(cells).fill(0);
  for (let i = cells - 1; i >= 0; i--) {
    if (isFree(i)) continue;
    weights[i] = weights.reduce((rest, w, j) => rest - rows[i][j] * w, rows[i][cells]) / rows[i][i];
  }
  // Without a given value, any constant may be added. This one leaves the far side out.
  const level = links.every(({ other }) => other !== undefined) ? Math.min(...weights) : 0;
  return weights.map((w) => tidy(w - level));
}

function tidy(weight: number): number {
  return Math.abs(weight - Math.round(weight)) < ROUNDING ? Math.round(weight) : weight;
}
