import { FieldError, quote, type FieldPath } from '@ritz/errors';
import { encloses, signedArea, type XY } from '../plane.ts';
import type { Drawing } from './drawing.ts';

/** A loop at the box's centre. */
export interface Ring {
  readonly path: FieldPath;
  /** The lines that it follows, and whether in their own direction. */
  readonly forwards: ReadonlyMap<number, boolean>;
  readonly polygon: readonly XY[];
}

/**
 * Tells which region a place is in. Where one is drawn inside another, the inner one counts. Where
 * regions of a solid overlap in part, what they share is a region of its own, after the drawn ones.
 */
export class RegionFinder {
  /** For each region, the drawn ones that it belongs to. */
  readonly members: string[][];
  private readonly areas = new Map<Ring, number>();
  /** By the drawn regions that hold a place. */
  private readonly shared = new Map<string, number>();
  private readonly mayOverlap: boolean;

  /** Each region has its outline, then its holes. */
  constructor(
    drawing: Drawing,
    private readonly rings: readonly (readonly Ring[])[],
  ) {
    this.members = drawing.regions.map(({ name }) => [name]);
    this.mayOverlap = drawing.layers !== undefined;
    for (const ring of rings.flat()) this.areas.set(ring, signedArea(ring.polygon));
  }

  /** A shared part goes by the smallest of its regions. */
  get names(): string[] {
    return this.members.map(([name]) => name);
  }

  /** -1 outside all of them. */
  at(point: XY): number {
    return this.regionOf(this.holders((ring) => encloses(ring.polygon, point)));
  }

  /** The regions left and right of lines that do not cross, given by a point on each. */
  sides(middles: readonly XY[]): [number, number][] {
    const sides = middles.flatMap((middle, index) =>
      [true, false].map((left) => {
        const within = [...this.areas].filter(([{ forwards, polygon }, area]) =>
          forwards.has(index)
            ? (forwards.get(index) === area > 0) === left
            : encloses(polygon, middle),
        );
        return new Set(within.map(([ring]) => ring));
      }),
    );
    const holders = sides.map((within) => this.holders((ring) => within.has(ring)));
    const isInside = (region: number, other: number): boolean =>
      holders.every((own, side) => !own.includes(region) || sides[side].has(this.rings[other][0]));
    const owners = new Set<number>();
    for (const [key, own] of new Map(holders.map((own) => [own.join(), own]))) {
      const innermost = own.filter(
        (other, k) => !own.slice(0, k).some((region) => isInside(region, other)),
      );
      for (const region of innermost) owners.add(region);
      if (innermost.length < 2) continue;
      const names = innermost.map((region) => this.members[region][0]);
      if (!this.mayOverlap)
        this.fail(own[0], `overlaps ${quote(names[1])}; draw it inside that, or beside it`);
      this.shared.set(key, this.members.push(names) - 1);
    }
    this.rings.forEach(([outline, ...holes], region) => {
      const stray = holes.find((hole) => sides.some((s) => s.has(hole) && !s.has(outline)));
      if (stray) throw new FieldError('', stray.path, 'is not inside the outline; move it there');
      if (!owners.has(region)) {
        this.fail(region, 'has no area outside its holes and the other regions; remove it');
      }
    });
    return middles.map((_, k) => [
      this.regionOf(holders[2 * k]),
      this.regionOf(holders[2 * k + 1]),
    ]);
  }

  private regionOf(holders: readonly number[]): number {
    return this.shared.get(holders.join()) ?? holders[0] ?? -1;
  }

  /** The smallest comes first. */
  private holders(isWithin: (ring: Ring) => boolean): number[] {
    const size = (region: number): number => Math.abs(this.areas.get(this.rings[region][0])!);
    return [...this.rings.keys()]
      .filter((region) => this.rings[region].every((ring, k) => isWithin(ring) === (k === 0)))
      .sort((a, b) => size(a) - size(b));
  }

  private fail(region: number, fault: string): never {
    throw new FieldError('', ['geometry', 'regions', this.names[region]], fault);
  }
}
