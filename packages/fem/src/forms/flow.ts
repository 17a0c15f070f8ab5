// What flows through some facets, taken from the weak form so that it balances in every cell.
// docs/contributing/flows.md has the derivation.
import { nodesAcross, nodesOn } from '../space/cut.ts';
import type { Domain } from './domain.ts';
import type { Integral } from './products.ts';
import { weighCells, type Link } from './star.ts';

/** Values at the nodes of a cell. */
type Nodal = readonly number[];

/** The integrals with a given function for the test function. `at` takes a cell, or on facets a side. */
export function tested(
  { shape }: Domain,
  integrals: readonly Integral[],
  component: number,
  at: (place: number, isSide: boolean) => Nodal | undefined,
): Integral[] {
  return integrals.flatMap((integral) => {
    const { cells, support } = integral.patch;
    const values = cells.map((cell, k) => {
      const own =
        support.kind === 'facets'
          ? at(cell * (shape.mesh.dimension + 1) + support.corners[k], true)
          : at(cell, false);
      return own?.some(Boolean) ? own : undefined;
    });
    return values.some(Boolean) ? { ...integral, tested: { component, at: (k) => values[k] } } : [];
  });
}

/** The flow of one component's conserved quantity out through some sides. */
export class Flow {
  /** The test function in the cells. It may jump between them. */
  private readonly weights = new Map<number, number[]>();
  private readonly corners: number;

  /** `held` has the sides on which the component's value is given, both of an inner facet. */
  constructor(
    private readonly domain: Domain,
    private readonly component: number,
    private readonly sides: ReadonlySet<number>,
    private readonly held: ReadonlySet<number>,
  ) {
    const { mesh } = domain.shape;
    const { element, perCell, ofCells } = domain.space.components[component];
    this.corners = mesh.dimension + 1;
    const stars = new Map<number, number[]>();
    for (const side of sides) {
      if (!held.has(side) && !this.isJoined(side)) continue;
      for (const i of nodesOn(mesh, element, side))
        stars.set(ofCells[this.cellOf(side) * perCell + i], []);
    }
    ofCells.forEach((node, slot) => stars.get(node)?.push(slot));
    for (const slots of stars.values()) this.weigh(slots);
  }

  /**
   * What a part of the weak form adds to the flow, if it is written as load less operator. A term on
   * a facet where the space is cut must be given for each side, with that side's test function.
   */
  ofResidual(integrals: readonly Integral[]): Integral[] {
    return tested(this.domain, integrals, this.component, (place, isSide) =>
      isSide ? this.onSide(place, 1).map((z) => -z) : this.weights.get(place),
    );
  }

  /**
   * The rest of the flow, where facets that are wanted meet others whose flow is unknown too.
   * `write` gives the outflow that the gradient shows on some sides, times the test function.
   */
  ofGradients(write: (sides: number[]) => Integral[]): Integral[] {
    const { twins } = this.domain.sides;
    const near = [...this.weights.keys()].flatMap((cell) => this.sidesOf(cell));
    const sides = new Set([...near, ...this.sides].flatMap((side) => [side, twins[side]]));
    const open = [...sides].filter(
      (side) =>
        side >= 0 &&
        (this.held.has(side) || this.isJoined(side)) &&
        this.onSide(side, -1).some(Boolean),
    );
    return tested(this.domain, write(open), this.component, (side) => this.onSide(side, -1));
  }

  /** What the cell's weight leaves of a side's count; between cells, its mean with ± the twin's. */
  private onSide(side: number, sign: 1 | -1): Nodal {
    const { mesh } = this.domain.shape;
    const { element, perCell } = this.domain.space.components[this.component];
    const left = (of: number, i: number): number =>
      Number(this.sides.has(of)) - (this.weights.get(this.cellOf(of))?.[i] ?? 0);
    const values = new Array<number>(perCell).fill(0);
    const twin = this.domain.sides.twins[side];
    if (!this.isJoined(side))
      for (const i of nodesOn(mesh, element, side)) values[i] = left(side, i);
    else {
      for (const [i, j] of nodesAcross(mesh, element, side, twin))
        values[i] = (left(side, i) + sign * left(twin, j)) / 2;
    }
    return values;
  }

  /** A slot is a node as one cell has it, and these are all of one node's. */
  private weigh(slots: readonly number[]): void {
    const { geometry, sides, space, shape } = this.domain;
    const { element, perCell } = space.components[this.component];
    const local = element.nodes(shape.mesh.dimension);
    const cells = slots.map((slot) => Math.floor(slot / perCell));
    const links = slots.flatMap((slot, cell) =>
      this.sidesOf(cells[cell]).flatMap((side, corner): Link[] => {
        const twin = sides.twins[side];
        const isLink = this.held.has(side) || (this.isJoined(side) && side < twin);
        if (!isLink || local[slot % perCell].includes(corner)) return [];
        const { area } = geometry.moveTo(cells[cell]).facet(corner);
        const count = Number(this.sides.has(side));
        if (this.held.has(side)) return [{ cell, area, count }];
        const other = cells.indexOf(this.cellOf(twin));
        return [{ cell, other, area, count: count - Number(this.sides.has(twin)) }];
      }),
    );
    weighCells(slots.length, links).forEach((weight, k) => {
      if (weight === 0) return;
      const own = this.weights.get(cells[k]) ?? new Array<number>(perCell).fill(0);
      own[slots[k] % perCell] = weight;
      this.weights.set(cells[k], own);
    });
  }

  /** Whether the equation itself ties the flow through this side to its twin's. */
  private isJoined(side: number): boolean {
    const { sides, space } = this.domain;
    return sides.twins[side] >= 0 && !this.held.has(side) && !space.cut?.has(side);
  }

  private cellOf(side: number): number {
    return Math.floor(side / this.corners);
  }

  private sidesOf(cell: number): number[] {
    return Array.from({ length: this.corners }, (_, corner) => cell * this.corners + corner);
  }
}
