/** A design with its two objectives, each with the sign that makes less of it better. */
export interface Scored {
  readonly scores: readonly number[];
  readonly bounds: readonly number[];
}

/** A stretch of the front that has not been searched: from `from`, one objective may rise to `limit`. */
export interface Opening<Item> {
  readonly from: Item;
  readonly axis: number;
  readonly limit: number;
}

/** Objectives that differ by less than this share of their span, or of themselves, are equal. */
const [OF_SPAN, OF_ITSELF] = [1e-6, 1e-9];

/** Designs of which none beats another, and the stretches between them. */
export class Front<Item extends Scored> {
  /** By the first objective, best first. */
  items: Item[] = [];
  /** For a design, the next one, and how often the stretch up to that was searched in vain. */
  private readonly misses = new Map<Item, { readonly next: Item; readonly count: number }>();

  /** How far one objective ranges over the front. */
  span(axis: number): number {
    const { items } = this;
    return items.length > 0 ? Math.abs(items[0].scores[axis] - items.at(-1)!.scores[axis]) : 0;
  }

  /** Keeps it unless another is as good in both objectives, and drops those that it beats. */
  add(item: Item): void {
    const isAsGood = (a: Item, b: Item): boolean =>
      [0, 1].every((axis) => {
        const margin = OF_SPAN * this.span(axis) + OF_ITSELF * Math.abs(b.scores[axis]);
        return a.scores[axis] <= b.scores[axis] + margin;
      });
    if (this.items.some((other) => isAsGood(other, item))) return;
    this.items = [...this.items.filter((other) => !isAsGood(item, other)), item].sort(
      (a, b) => a.scores[0] - b.scores[0],
    );
  }

  /**
   * The middle of the longest stretch, if that is at least this share of the spans. It counts as searched.
   * Where the front has a break, each search in vain leaves half of the stretch.
   */
  nextOpening(least: number): Opening<Item> | undefined {
    const stretches = this.items.slice(1).map((next, k) => {
      const item = this.items[k];
      const missed = this.misses.get(item);
      const count = missed?.next === next ? missed.count : 0;
      const shares = [0, 1].map(
        (axis) => Math.abs(item.scores[axis] - next.scores[axis]) / this.span(axis),
      );
      return { item, next, count, shares, length: Math.hypot(...shares) / 2 ** count };
    });
    const longest = stretches.sort((a, b) => b.length - a.length).at(0);
    if (longest === undefined || !(longest.length >= least)) return undefined;
    const { item, next, count, shares } = longest;
    this.misses.set(item, { next, count: count + 1 });
    const axis = shares[0] >= shares[1] ? 0 : 1;
    const [from, to] = axis === 0 ? [item, next] : [next, item];
    const limit = to.scores[axis] - (to.scores[axis] - from.scores[axis]) / 2 ** (count + 1);
    return { from, axis, limit };
  }
}
