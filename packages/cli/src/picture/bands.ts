/** A point of the plane, and the field's value there. */
export type Corner = readonly [x: number, y: number, value: number];

/** Equal steps of value from `least` to `greatest`. */
export class Bands {
  private readonly step: number;

  constructor(
    readonly least: number,
    readonly greatest: number,
    readonly count: number,
  ) {
    this.step = (greatest - least) / count;
  }

  /** The value at which a band starts. */
  level(band: number): number {
    return this.least + band * this.step;
  }

  /** Cuts a triangle, on which the field is linear, into the part that lies in each band. */
  *cut(triangle: readonly Corner[]): Generator<[band: number, polygon: readonly Corner[]]> {
    const bands = triangle.map(([, , value]) => this.bandOf(value));
    const last = Math.max(...bands);
    let rest = triangle;
    for (let band = Math.min(...bands); band < last; band++) {
      yield [band, clip(rest, this.level(band + 1), -1)];
      rest = clip(rest, this.level(band + 1), 1);
    }
    yield [last, rest];
  }

  private bandOf(value: number): number {
    if (this.step === 0) return 0;
    return Math.min(Math.floor((value - this.least) / this.step), this.count - 1);
  }
}

/** The part of a convex polygon that is above (1) or below (−1) a level. */
function clip(polygon: readonly Corner[], level: number, side: 1 | -1): Corner[] {
  const isKept = ([, , value]: Corner): boolean => side * (value - level) >= 0;
  return polygon.flatMap((a, k): Corner[] => {
    const b = polygon[(k + 1) % polygon.length];
    const own = isKept(a) ? [a] : [];
    if (isKept(a) === isKept(b)) return own;
    const share = (level - a[2]) / (b[2] - a[2]);
    return [...own, [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), level]];
  });
}
