import { FieldError } from '@ritz/errors';
import { Batch, describePoint, type Expression } from '@ritz/expression';
import { dot } from '@ritz/linalg';
import { describePlace } from '@ritz/mesh';
import { jointExpression } from '../algebra/joint.ts';
import type { Domain } from '../forms/domain.ts';
import { tablesOf } from '../forms/integrate.ts';
import type { Product } from '../forms/products.ts';
import { unknownsOf } from '../forms/unknowns.ts';

/** A place and a normal. */
const COORDINATES = 6;

/**
 * A number or a vector whose weight depends on the parameters too, ready to be integrated at any
 * point. Its sites are the points of the quadrature that a weight of position alone would get.
 */
export class SampledIntegral {
  readonly weight: Expression;
  readonly sites: number;
  /** Each site's entry of each coordinate that is in use. */
  private readonly coordinates: Float64Array[];
  private readonly measures: Float64Array;
  private readonly batch: Batch;
  private readonly rules: ReturnType<typeof tablesOf>;
  /** The numbers in the patch of the cells that add anything. */
  private readonly members: number[];
  /** For each of the patch's cells, the entries that it adds to. */
  readonly entries: Int32Array;
  /** The largest integral of the weight's magnitude at any point so far. The integral itself may cancel. */
  mass = 0;

  constructor(
    private readonly domain: Domain,
    private readonly product: Product,
  ) {
    const { algebra, geometry } = domain;
    const { integral, jets } = product;
    const { cells, support } = integral.patch;
    this.weight = jointExpression(algebra, product.weight);
    this.batch = new Batch([this.weight], algebra.parameters.length);
    this.rules = tablesOf(domain, product);
    this.members = [...cells.keys()].filter((k) => !integral.tested || integral.tested.at(k));
    this.entries =
      jets.length > 0 ? unknownsOf(domain, integral.patch, jets[0]) : new Int32Array(cells.length);
    this.sites = this.members.length * this.rules[0].rule.weights.length;
    this.measures = new Float64Array(this.sites);
    this.coordinates = Array.from(
      { length: support.kind === 'facets' ? COORDINATES : 3 },
      () => new Float64Array(this.sites),
    );
    const position = new Float64Array(COORDINATES);
    let site = 0;
    for (const k of this.members) {
      const { volume } = geometry.moveTo(cells[k]);
      const facet = support.kind === 'facets' ? geometry.facet(support.corners[k]) : undefined;
      if (facet) position.set(facet.normal, 3);
      const { rule, tables } = this.ruleOf(k);
      const given = integral.tested?.at(k);
      const tests = given && tables[jets.length].on(geometry);
      rule.points.forEach((point, q) => {
        geometry.place(point, position);
        this.coordinates.forEach((own, axis) => (own[site] = position[axis]));
        const test = given ? dot(given, tests!.subarray(q * given.length)) : 1;
        this.measures[site++] = rule.weights[q] * (facet?.area ?? volume) * test;
      });
    }
  }

  positionOf(site: number): number[] {
    return this.coordinates.map((own) => own[site]);
  }

  /** Gives what finds the weight at some of the sites, or at all. */
  at(chosen?: readonly number[]): (point: readonly number[]) => Float64Array {
    const { length } = this.domain.algebra.parameters;
    const coordinates = this.coordinates.map((own) =>
      chosen ? Float64Array.from(chosen, (site) => own[site]) : own,
    );
    return (point) => {
      const values = new Float64Array(chosen?.length ?? this.sites);
      this.batch.run(point, values.length, values, (variable, first, count, into, at) => {
        const own = coordinates[variable - length];
        for (let i = 0; i < count; i++) into[at + i] = own[first + i];
      });
      for (let i = 0; i < values.length; i++)
        if (!Number.isFinite(values[i])) throw this.undefinedAt(chosen?.[i] ?? i, point);
      return values;
    };
  }

  /** Adds the integral at a point to a vector, in which each entry has the place that `places` gives. */
  addTo(total: Float64Array, places: Int32Array, point: readonly number[]): void {
    const { entries, measures, domain } = this;
    const { integral, jets } = this.product;
    const { cells } = integral.patch;
    const values = this.at()(point);
    const width = entries.length / cells.length;
    const local = new Float64Array(width);
    let site = 0;
    let mass = 0;
    for (const k of this.members) {
      const { rule, tables } = this.ruleOf(k);
      if (jets[0]?.axis >= 0) domain.geometry.moveTo(cells[k]);
      const basis = jets.length > 0 ? tables[0].on(domain.geometry) : undefined;
      local.fill(0);
      for (let q = 0; q < rule.weights.length; q++, site++) {
        const scale = values[site] * measures[site];
        mass += Math.abs(scale);
        if (basis) for (let i = 0; i < width; i++) local[i] += scale * basis[q * width + i];
        else local[0] += scale;
      }
      for (let i = 0; i < width; i++) total[places[entries[k * width + i]]] += local[i];
    }
    this.mass = Math.max(this.mass, mass);
  }

  undefinedAt(site: number, point: ArrayLike<number>): FieldError {
    const { algebra, shape } = this.domain;
    const place = describePlace(this.positionOf(site).slice(0, shape.mesh.dimension));
    const fault =
      `it has no finite value at ${place} of the mesh when ` +
      `${describePoint(algebra.parameters, point)}; change it, or narrow the parameters' ranges`;
    return new FieldError('', this.product.integral.path, fault);
  }

  private ruleOf(k: number): SampledIntegral['rules'][number] {
    const { support } = this.product.integral.patch;
    return this.rules[support.kind === 'facets' ? support.corners[k] : 0];
  }
}
