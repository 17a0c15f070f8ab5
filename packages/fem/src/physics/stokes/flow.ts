import type { Mesh } from '@ritz/mesh';
import { product, type Polynomial } from '../../algebra/polynomial.ts';
import type { Element } from '../../elements/element.ts';
import { FLUCTUATION } from '../../elements/fluctuation.ts';
import { P1 } from '../../elements/p1.ts';
import { totalOf } from '../../forms/assemble.ts';
import type { Datum, Listed } from '../../forms/datum.ts';
import { partition, type Domain } from '../../forms/domain.ts';
import type { Patch } from '../../forms/patch.ts';
import { makeSpace, type Space } from '../../space/space.ts';
import { checkMaterials } from '../materials.ts';
import { cellsByProperties } from '../names.ts';
import { sidesOf } from '../patch-nodes.ts';
import { readConditions, type Conditions, type FlowCondition } from './conditions.ts';

export interface Fluid {
  readonly viscosity: Datum;
  readonly force?: Listed<Datum>;
}

export interface StokesProblem {
  readonly defaults: Fluid;
  readonly regions: ReadonlyMap<string, Partial<Fluid>>;
  readonly boundaries: ReadonlyMap<string, FlowCondition>;
}

/** A fluid and where it is. */
export interface Body extends Fluid {
  readonly patches: readonly Patch[];
  /** The mean viscosity, which scales the stabilisation and the norms. */
  readonly typical: Polynomial;
}

export const VELOCITY_NAMES = ['u', 'v', 'w'];

/** The velocity's components, the pressure, any `others`, and last the pressure's fluctuation. */
export function flowSpace(mesh: Mesh, velocity: Element, others: Record<string, Element>): Space {
  const names = VELOCITY_NAMES.slice(0, mesh.dimension);
  const { components, size } = makeSpace(mesh, {
    ...Object.fromEntries(names.map((name) => [name, velocity])),
    p: P1,
    ...others,
  });
  const fluctuation = { ...components[mesh.dimension], name: '', element: FLUCTUATION };
  return { components: [...components, fluctuation], size };
}

/** A Stokes problem laid out on a domain with a `flowSpace`. */
export class StokesForms {
  /** The numbers of the components. */
  readonly velocity: readonly number[];
  readonly pressure: number;
  readonly bodies: readonly Body[];
  readonly conditions: Conditions;
  private readonly bodyOf: Int32Array;

  constructor(
    readonly domain: Domain,
    { defaults, regions, boundaries }: StokesProblem,
  ) {
    this.pressure = domain.shape.mesh.dimension;
    this.velocity = [...Array(this.pressure).keys()];
    this.conditions = readConditions(domain, boundaries);
    const fluids = cellsByProperties(domain, defaults, regions);
    this.bodyOf = new Int32Array(domain.shape.pieces.length);
    this.bodies = fluids.map(({ cells, properties }, k) => {
      for (const cell of cells) this.bodyOf[cell] = k;
      const patches = domain.cellPatches(cells);
      const typical = meanOf(domain, patches, properties.viscosity);
      checkMaterials(domain, [{ cells, properties: { diffusion: properties.viscosity } }]);
      return { ...properties, patches, typical };
    });
  }

  /** A patch in parts, each within one fluid. */
  byFluid(whole: Patch): { patch: Patch; fluid: Fluid }[] {
    const { domain, bodies, bodyOf } = this;
    const { cells, support } = whole;
    const sides = sidesOf(domain, whole);
    return partition(cells.keys(), (k) => bodyOf[cells[k]]).flatMap((part) => {
      const patches =
        support.kind === 'facets'
          ? domain.facetPatches(part.map((k) => sides[k]))
          : domain.cellPatches(part.map((k) => cells[k]));
      return patches.map((patch) => ({ patch, fluid: bodies[bodyOf[cells[part[0]]]] }));
    });
  }
}

function meanOf(domain: Domain, patches: readonly Patch[], datum: Datum): Polynomial {
  const { algebra } = domain;
  const values = patches.map((patch) => patch.data(datum));
  if (values.every((value) => !algebra.kindsOf(value).has('position'))) return values[0];
  const total = totalOf(domain, patches, (patch) => patch.data(datum));
  return product(algebra.whole(total), algebra.reciprocal(totalOf(domain, patches)));
}
