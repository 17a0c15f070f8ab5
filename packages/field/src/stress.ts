// Stresses at the nodes. A corner has the mean over the cells that meet there, and the node on an
// edge has the mean of its ends.
import type { Deformation } from './deformation.ts';
import type { Field } from './field.ts';
import { EDGES, nodesPerCell, type MeshData } from './mesh-data.ts';

/** Of the thermal stress, as a share of its two terms. */
const HEATING_ROUNDING = 1e-13;

/**
 * `stress` has the components xx, yy, zz, xy, yz and xz. `energyBound` is Δ ≥ √(∫ σ : ε) of the error.
 * On a cell the error is a polynomial, whose square at a corner is at most a known multiple of its mean.
 * `temperatureBounds` are those of the nodes, if the solid expands.
 */
export function stressFields(
  deformation: Deformation,
  energyBound: number,
  temperatureBounds?: Float64Array,
): Record<string, Field> {
  const { mesh, solid, slopes, temperature } = deformation;
  const [nodes, perCell] = [mesh.pieces.length, nodesPerCell(mesh)];
  const stress = new Float64Array(6 * nodes);
  const [counts, ofStress, ofMises, ofHeating] = [0, 1, 2, 3].map(() => new Float64Array(nodes));
  const isThin = solid.kind === 'plane-stress';
  for (let cell = 0; cell < solid.pieces.length; cell++) {
    deformation.moveTo(cell);
    const [lambda, shear, depth] = deformation.material;
    const density = peakToIntegral(deformation, cell) / (depth * slopes.volume);
    const stiffest = 2 * shear + Math.max(0, (isThin ? 2 : 3) * lambda);
    for (let k = 0; k <= mesh.dimension; k++) {
      const node = mesh.cells[cell * perCell + k];
      const g = deformation.gradientAt(k);
      let pressure = lambda * (g[0] + g[4] + g[8]);
      if (solid.expansions) {
        const [expansion, stressFree] = deformation.expansion;
        const perDegree = (2 * shear + (isThin ? 2 : 3) * lambda) * expansion;
        pressure -= perDegree * (temperature[node] - stressFree);
        const rounding = HEATING_ROUNDING * (Math.abs(temperature[node]) + Math.abs(stressFree));
        ofHeating[node] += Math.abs(perDegree) * ((temperatureBounds?.[node] ?? 0) + rounding);
      }
      for (let i = 0; i < (isThin ? 2 : 3); i++)
        stress[6 * node + i] += pressure + 2 * shear * g[4 * i];
      stress[6 * node + 3] += shear * (g[1] + g[3]);
      stress[6 * node + 4] += shear * (g[5] + g[7]);
      stress[6 * node + 5] += shear * (g[2] + g[6]);
      counts[node]++;
      ofStress[node] += stiffest * density;
      ofMises[node] += 3 * shear * density;
    }
  }
  stress.forEach((sum, k) => (stress[k] = sum / counts[Math.floor(k / 6)]));
  fillEdges(mesh, stress, 6);
  const lengths = (length: (s: Float64Array) => number): Float64Array =>
    counts.map((_, node) => length(stress.subarray(6 * node, 6 * node + 6)));
  const field = (
    values: Float64Array,
    sizes: Float64Array,
    squares: Float64Array,
    ofPressure: number,
  ): Field => {
    // By Cauchy-Schwarz, since the cells share the error's energy between them.
    const bounds = squares.map(
      (square, node) =>
        (energyBound * Math.sqrt(square) + ofPressure * ofHeating[node]) / counts[node],
    );
    fillEdges(mesh, bounds, 1);
    const [norm, normBound] = [sizes, bounds].map((all) => all.reduce((a, b) => Math.max(a, b), 0));
    return {
      location: 'nodes',
      components: values.length / nodes,
      values,
      bounds,
      norm,
      normBound,
    };
  };
  const mises = lengths(vonMises);
  const frobenius = lengths((s) => Math.hypot(...s, ...s.subarray(3)));
  return {
    stress: field(stress, frobenius, ofStress, Math.sqrt(isThin ? 2 : 3)),
    vonMises: field(mises, mises, ofMises, isThin ? 1 : 0),
  };
}

function fillEdges(mesh: MeshData, values: Float64Array, components: number): void {
  const { cells, dimension } = mesh;
  const perCell = nodesPerCell(mesh);
  for (let first = 0; first < cells.length; first += perCell) {
    for (let k = dimension + 1; k < perCell; k++) {
      const [a, b] = EDGES[k - dimension - 1];
      const [from, to, middle] = [cells[first + a], cells[first + b], cells[first + k]];
      for (let i = 0; i < components; i++) {
        values[middle * components + i] =
          (values[from * components + i] + values[to * components + i]) / 2;
      }
    }
  }
}

function vonMises([xx, yy, zz, xy, yz, xz]: Float64Array): number {
  return Math.hypot(
    Math.hypot(xx - yy, yy - zz, zz - xx) / Math.SQRT2,
    Math.sqrt(3) * Math.hypot(xy, yz, xz),
  );
}

/**
 * The most that a strain's square at a corner can be, times the cell's size, over its integral. Round
 * an axis the strain is of one degree more, and the weight 2 π r is at least its largest value times
 * the barycentric coordinate of the corner that has it.
 */
function peakToIntegral({ mesh, radii }: Deformation, cell: number): number {
  const { dimension, degree, cells } = mesh;
  if (radii === undefined) return degree === 1 ? 1 : (dimension + 1) ** 2;
  const first = cell * nodesPerCell(mesh);
  const radius = Math.max(...[0, 1, 2].map((corner) => radii[cells[first + corner]]));
  return (degree === 1 ? 48 : 300) / (2 * Math.PI * radius);
}
