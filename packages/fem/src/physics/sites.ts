// The places that a maximum or minimum ranges over, and what is read at each.
import { FieldError, inField, type FieldPath } from '@ritz/errors';
import type { Expression } from '@ritz/expression';
import { fromTriplets, type SparseMatrix } from '@ritz/linalg';
import type { GroupNames } from '@ritz/mesh';
import type { Polynomial } from '../algebra/polynomial.ts';
import type { Domain } from '../forms/domain.ts';
import { weightAt } from '../forms/integrate.ts';
import type { Patch } from '../forms/patch.ts';
import { facesOf } from './contact.ts';
import { patchesOver } from './names.ts';
import { readingsOf, type Feature, type Reading } from './readings.ts';

/** Sites whose quantity has the components C(μ) z, for the same C and each one's own readings z. */
export interface Sites {
  /** The entries of C that are not zero. */
  readonly terms: readonly { component: number; reading: number; coefficient: Expression }[];
  /** z = readings · u + offsets, site after site. */
  readonly readings: SparseMatrix;
  readonly offsets?: Float64Array;
  /** The mesh's node that each is at; with no mesh, its unknown. */
  readonly nodes: Int32Array;
}

export interface SiteRequest {
  /** The quantity's components, each affine in the solution. */
  readonly of: (patch: Patch) => readonly Polynomial[];
  readonly over?: GroupNames;
  /** Whether it can be taken only on facets, since it uses their normal. */
  readonly needsNormal?: boolean;
  /** Of the output, and of the quantity in it. */
  readonly path: FieldPath;
  readonly key: string;
}

type SiteRange = Pick<SiteRequest, 'over' | 'path' | 'needsNormal'>;

/** A node as one cell has it: the patch, the cell's place in that, and the node's in the cell. */
type Visit = readonly [patch: number, member: number, local: number];

/**
 * A site for each node. A derivative jumps from cell to cell, and is largest at a cell's corner: so its
 * sites are corners, and it is averaged over the cells that meet there and are in the same regions.
 */
export function assembleSites(domain: Domain, request: SiteRequest): Sites[] {
  const { algebra, space } = domain;
  const { of, path, key } = request;
  const { patches, nodes } = rangeOf(domain, request);
  const own = [...path, key];
  const readings = patches.map((patch) => inField(own, () => readingsOf(algebra, of(patch))));
  const jets = readings.flat().flatMap(({ features }) => features.flatMap(({ jet }) => jet ?? []));
  if (jets.length === 0)
    throw new FieldError('', own, 'it does not depend on the solution; write an "expression"');
  const groups = new Map<string, { own: Reading[]; sites: [node: number, visits: Visit[]][] }>();
  const byPatches = new Map<string, string>();
  const jumps = jets.some(({ axis }) => axis >= 0);
  for (const [site, visits] of findSites(domain, patches, jumps)) {
    const node = site % space.components[0].count;
    if (nodes && !nodes.has(node)) continue;
    const touched = [...new Set(visits.map(([patch]) => patch))];
    if (!byPatches.has(touched.join())) {
      const distinct = new Map(touched.flatMap((p) => readings[p].map((one) => [one.key, one])));
      const name = [...distinct.keys()].sort().join('|');
      byPatches.set(touched.join(), name);
      if (!groups.has(name)) groups.set(name, { own: [...distinct.values()], sites: [] });
    }
    groups.get(byPatches.get(touched.join())!)!.sites.push([node, visits]);
  }
  return Array.from(groups.values(), (group) => {
    // Where the quantity is zero, it still has a reading.
    const width = Math.max(group.own.length, 1);
    const columns = new Map(group.own.map((reading, j) => [reading.key, j]));
    const entries = new Entries(group.sites.length * width);
    group.sites.forEach(([, visits], s) => {
      for (const visit of visits) {
        const read = reader(domain, patches[visit[0]], visit, own);
        for (const reading of readings[visit[0]]) {
          const row = s * width + columns.get(reading.key)!;
          for (const feature of reading.features) read(feature, entries.adder(row));
        }
      }
      entries.finishSite(visits.length);
    });
    return {
      terms: group.own.flatMap(({ coefficients }, reading) =>
        coefficients.flatMap((p, component) =>
          p.size > 0 ? { component, reading, coefficient: algebra.toExpression(p) } : [],
        ),
      ),
      ...entries.finish(space.size),
      nodes: Int32Array.from(group.sites, ([node]) => node),
    };
  });
}

/** For each site of a derivative, the cells that it is the mean over. */
export function cellsOfSites(domain: Domain, request: SiteRange): number[][] {
  const { patches, nodes } = rangeOf(domain, request);
  return [...findSites(domain, patches, true)]
    .filter(([site]) => nodes?.has(site % domain.space.components[0].count) ?? true)
    .map(([, visits]) => visits.map(([patch, member]) => patches[patch].cells[member]));
}

/** A boundary's `nodes` are read in all the cells round them, so that they have the values that a field shows. */
function rangeOf(
  domain: Domain,
  { over, path, needsNormal }: SiteRange,
): { patches: Patch[]; nodes?: Set<number> } {
  const named = patchesOver(domain, over, [...path, 'over']);
  const patches = named.flatMap((patch) => facesOf(domain, patch));
  if (needsNormal || named[0].support.kind !== 'facets') return { patches };
  const nodes = new Set(findSites(domain, patches, false).keys());
  const { perCell, ofCells } = domain.space.components[0];
  const cells = [...domain.shape.pieces.keys()].filter((cell) =>
    ofCells.subarray(cell * perCell, (cell + 1) * perCell).some((node) => nodes.has(node)),
  );
  return { patches: domain.cellPatches(cells), nodes };
}

/** Each site is its node, plus the number of nodes times that of its set of regions. */
function findSites(
  domain: Domain,
  patches: readonly Patch[],
  jumps: boolean,
): Map<number, Visit[]> {
  const { element, count, perCell, ofCells } = domain.space.components[0];
  const { dimension, regions } = domain.shape.mesh;
  const local = element.nodes(dimension).filter(([a, b]) => a === b || !jumps);
  const sets = new Int32Array(domain.shape.pieces.length);
  let known = 0;
  for (const cells of jumps ? regions.values() : []) {
    const next = new Map<number, number>();
    for (const cell of new Set(cells)) {
      if (!next.has(sets[cell])) next.set(sets[cell], ++known);
      sets[cell] = next.get(sets[cell])!;
    }
  }
  const sites = new Map<number, Visit[]>();
  patches.forEach(({ cells, support }, patch) =>
    cells.forEach((cell, member) =>
      local.forEach((ends, i) => {
        if (support.kind === 'facets' && ends.includes(support.corners[member])) return;
        const site = ofCells[cell * perCell + i] + count * sets[cell];
        const visits = sites.get(site);
        if (visits === undefined) sites.set(site, [[patch, member, i]]);
        else if (jumps || support.kind === 'facets') visits.push([patch, member, i]);
      }),
    ),
  );
  return sites;
}

/** Gives a feature at a visit's node, as a factor for each unknown, and for −1 a constant. */
function reader(
  { space, shape, geometry }: Domain,
  { cells, support }: Patch,
  [, member, local]: Visit,
  path: FieldPath,
): (feature: Feature, add: (unknown: number, factor: number) => void) => void {
  const { dimension } = shape.mesh;
  const cell = cells[member];
  const lambda = new Array<number>(dimension + 1).fill(0);
  for (const end of space.components[0].element.nodes(dimension)[local]) lambda[end] += 0.5;
  const at = geometry.moveTo(cell).place(lambda, new Float64Array(6));
  if (support.kind === 'facets') at.set(geometry.facet(support.corners[member]).normal, 3);
  return ({ weight, jet }, add) => {
    const factor = weight.kind === 'constant' ? weight.value : weightAt(weight, at, path);
    if (jet === undefined) return add(-1, factor);
    const { element, perCell, ofCells, offset } = space.components[jet.component];
    element.nodes(dimension).forEach(([a, b], i) => {
      let basis = jet.axis < 0 ? element.value(a, b, lambda) : 0;
      for (let k = 0; jet.axis >= 0 && k <= dimension; k++)
        basis += element.slope(a, b, lambda, k) * geometry.gradients[3 * k + jet.axis];
      if (basis !== 0) add(offset + ofCells[cell * perCell + i], factor * basis);
    });
  };
}

/** Sums one site's entries at a time. */
class Entries {
  private readonly site = new Map<number, Map<number, number>>();
  private readonly triplets: [number[], number[], number[]] = [[], [], []];
  private offsets?: Float64Array;

  constructor(private readonly rows: number) {}

  adder(row: number): (unknown: number, factor: number) => void {
    const sums = this.site.get(row) ?? new Map<number, number>();
    this.site.set(row, sums);
    return (unknown, factor) => sums.set(unknown, (sums.get(unknown) ?? 0) + factor);
  }

  finishSite(visits: number): void {
    for (const [row, sums] of this.site) {
      for (const [unknown, sum] of sums) {
        if (unknown < 0) (this.offsets ??= new Float64Array(this.rows))[row] = sum / visits;
        else [row, unknown, sum / visits].forEach((entry, k) => this.triplets[k].push(entry));
      }
    }
    this.site.clear();
  }

  finish(unknowns: number): Pick<Sites, 'readings' | 'offsets'> {
    return { readings: fromTriplets(this.rows, unknowns, ...this.triplets), offsets: this.offsets };
  }
}
