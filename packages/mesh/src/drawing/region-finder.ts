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

/** Tells which region a place is in. Where one is drawn inside another, the inner one counts. */
export class RegionFinder {
  readonly names: readonly string[];
  private readonly areas = new Map<Ring, number>();

  /** Each region has its outline, then its holes. */
  constructor(
    drawing: Drawing,
    private readonly rings: readonly (readonly Ring[])[],
  ) {
    this.names = drawing.regions.map(({ name }) => name);
    for (const ring of rings.flat()) this.areas.set(ring, signedArea(ring.polygon));
  }

  /** -1 outside all of them. */
  at(point: XY): number {
    return this.holders((ring) => encloses(ring.polygon, point))[0] ?? -1;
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
    this.rings.forEach(([outline, ...holes], region) => {
      const stray = holes.find((hole) => sides.some((s) => s.has(hole) && !s.has(outline)));
      if (stray) throw new FieldError('', stray.path, 'is not inside the outline; move it there');
      const held = [...holders.keys()].filter((side) => holders[side].includes(region));
      for (const other of new Set(
        held.flatMap((k) => (holders[k][0] === region ? holders[k] : [])),
      )) {
        if (held.every((side) => sides[side].has(this.rings[other][0]))) continue;
        this.fail(
          region,
          `overlaps ${quote(this.names[other])}; draw it inside that, or beside it`,
        );
      }
      if (!holders.some(([first]) => first === region)) {
        this.fail(region, 'has no area outside its holes and the other regions; remove it');
      }
    });
    return middles.map((_, k) => [holders[2 * k][0] ?? -1, holders[2 * k + 1][0] ?? -1]);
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
