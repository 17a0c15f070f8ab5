/** A binary heap: `pop` gives the item that no other comes before. */
export class Heap<Item> {
  private readonly items: Item[] = [];

  constructor(private readonly isBefore: (a: Item, b: Item) => boolean) {}

  push(item: Item): void {
    const { items } = this;
    let k = items.length;
    for (; k > 0 && this.isBefore(item, items[(k - 1) >> 1]); k = (k - 1) >> 1)
      items[k] = items[(k - 1) >> 1];
    items[k] = item;
  }

  pop(): Item | undefined {
    const { items } = this;
    const last = items.pop();
    if (last === undefined || items.length === 0) return last;
    const [first] = items;
    let k = 0;
    for (let child = 1; child < items.length; k = child, child = 2 * k + 1) {
      if (child + 1 < items.length && this.isBefore(items[child + 1], items[child])) child++;
      if (!this.isBefore(items[child], last)) break;
      items[k] = items[child];
    }
    items[k] = last;
    return first;
  }
}
