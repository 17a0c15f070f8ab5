import { List, zeros } from './arrays';

/** What a queue holds. All zeros mean that it is not queued. */
@unmanaged
export class Queued {
  next: usize;
  /** The address of the pointer to this. */
  link: usize;
}

/** A priority queue with small integer keys. Of equal keys, the last set comes first. */
@unmanaged
export class BucketQueue {
  private readonly head: List<usize>;
  private lowest: i32 = 0;
  private size: i32 = 0;

  constructor(private readonly maxKey: i32) {
    this.head = zeros<usize>(maxKey + 1);
  }

  /** Adds an item or changes its key, which is rounded down and clamped between 0 and `maxKey`. */
  @inline set(item: Queued, priority: f64): void {
    this.remove(item);
    const key = min(max(<i32>priority, 0), this.maxKey);
    const link = this.head.address(key);
    const follower = load<usize>(link);
    if (follower !== 0) changetype<Queued>(follower).link = changetype<usize>(item);
    item.next = follower;
    item.link = link;
    store<Queued>(link, item);
    if (this.size++ === 0 || key < this.lowest) this.lowest = key;
  }

  @inline remove(item: Queued): void {
    const link = item.link;
    if (link === 0) return;
    const follower = item.next;
    store<usize>(link, follower);
    if (follower !== 0) changetype<Queued>(follower).link = link;
    item.link = 0;
    this.size--;
  }

  /** Removes an item of least key and gives its address, or 0 if there is none. */
  pop(): usize {
    if (this.size === 0) return 0;
    const head = this.head;
    let lowest = this.lowest;
    while (head[lowest] === 0) lowest++;
    this.lowest = lowest;
    const item = head[lowest];
    this.remove(changetype<Queued>(item));
    return item;
  }
}
