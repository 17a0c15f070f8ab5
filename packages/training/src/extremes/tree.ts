import type { StoredSites } from '@ritz/online';

/** A cluster of no more sites than this is a leaf. */
const LEAF = 8;
/** Sites are told apart by this many of the frame's coordinates. */
const LEADING = 8;

/** A group's sites in their given order, each with `width` rows of `length` numbers. */
export interface SiteRows {
  readonly width: number;
  readonly length: number;
  readonly rows: Float64Array;
  readonly weights: Float64Array;
  readonly nodes: Int32Array;
}

export interface Cluster {
  readonly members: Int32Array;
  readonly children: readonly Cluster[];
  /** Entry by entry, the range of its members' rows, and their largest weights. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly weights: Float64Array;
}

/** A k-d tree of the rows. `importance` says how much an entry of a site's rows usually counts. */
export function growTree(
  sites: SiteRows,
  importance: (reading: number, i: number) => number,
): Cluster {
  const { width, length, rows } = sites;
  const stride = width * length;
  const features = Array.from({ length: stride }, (_, at) => ({
    at,
    scale: importance(Math.floor(at / length), at % length),
  })).filter(({ at }) => at % length < LEADING);

  const halves = (members: Int32Array): Int32Array[] => {
    if (members.length <= LEAF) return [members];
    const widest = { at: 0, range: -1 };
    for (const { at, scale } of features) {
      let [low, high] = [Infinity, -Infinity];
      // A large cluster's ranges show in a sample.
      for (let k = 0; k < members.length; k += 1 + (members.length >> 8)) {
        const entry = rows[members[k] * stride + at];
        if (entry < low) low = entry;
        if (entry > high) high = entry;
      }
      const range = scale * (high - low);
      if (range > widest.range) [widest.at, widest.range] = [at, range];
    }
    const middle = members.length >> 1;
    select(members, middle, (site) => rows[site * stride + widest.at]);
    return [members.subarray(0, middle), members.subarray(middle)];
  };

  const grow = (members: Int32Array): Cluster => {
    const children = members.length > LEAF ? halves(members).flatMap(halves).map(grow) : [];
    const all = new Float64Array(2 * stride + width);
    const [low, high] = [all.subarray(0, stride), all.subarray(stride, 2 * stride)];
    const weights = all.subarray(2 * stride);
    low.fill(Infinity);
    high.fill(-Infinity);
    const cover = (from: Float64Array, to: Float64Array, own: Float64Array, k: number): void => {
      for (let i = 0; i < stride; i++) {
        low[i] = Math.min(low[i], from[k * stride + i]);
        high[i] = Math.max(high[i], to[k * stride + i]);
      }
      for (let j = 0; j < width; j++) weights[j] = Math.max(weights[j], own[k * width + j]);
    };
    for (const child of children) cover(child.low, child.high, child.weights, 0);
    if (children.length === 0) for (const k of members) cover(rows, rows, sites.weights, k);
    return { members, children, low, high, weights };
  };
  return grow(sites.nodes.map((_, k) => k));
}

/** The tree as it is stored, and its clusters in that order. One that is not `open` loses what it holds. */
export function layOut(
  sites: SiteRows,
  root: Cluster,
  isOpen: (cluster: Cluster) => boolean,
): { order: Cluster[] } & Pick<StoredSites, 'clusterStart' | 'siteStart' | 'clusters' | 'sites'> {
  const { width, length } = sites;
  const order = [root];
  const kept: number[] = [];
  const [clusterStart, siteStart] = [[1], [0]];
  for (const cluster of order) {
    if (isOpen(cluster)) order.push(...cluster.children);
    if (isOpen(cluster) && cluster.children.length === 0) kept.push(...cluster.members);
    clusterStart.push(order.length);
    siteStart.push(kept.length);
  }
  const joined = <T>(items: T[], each: number, part: (item: T) => Float64Array): Float64Array => {
    const all = new Float64Array(items.length * each);
    items.forEach((item, k) => all.set(part(item), k * each));
    return all;
  };
  const ofSites = (all: Float64Array, each: number): Float64Array =>
    joined(kept, each, (k) => all.subarray(k * each, (k + 1) * each));
  const half = (sign: number): Float64Array =>
    joined(order, width * length, ({ low, high }) => high.map((x, i) => (x + sign * low[i]) / 2));
  return {
    order,
    clusterStart: Int32Array.from(clusterStart),
    siteStart: Int32Array.from(siteStart),
    clusters: {
      centres: half(1),
      radii: half(-1),
      weights: joined(order, width, ({ weights }) => weights),
    },
    sites: {
      rows: ofSites(sites.rows, width * length),
      weights: ofSites(sites.weights, width),
      nodes: Int32Array.from(kept, (k) => sites.nodes[k]),
    },
  };
}

/** Hoare's selection: no item before place k has a larger key than any from there on. */
function select(items: Int32Array, k: number, key: (item: number) => number): void {
  for (let [first, last] = [0, items.length - 1]; first < last;) {
    const pivot = key(items[k]);
    let [i, j] = [first, last];
    while (i <= j) {
      while (key(items[i]) < pivot) i++;
      while (key(items[j]) > pivot) j--;
      if (i > j) break;
      const item = items[i];
      items[i++] = items[j];
      items[j--] = item;
    }
    if (j < k) first = i;
    if (k < i) last = j;
  }
}
