import type { SiteGroup } from './site-group.ts';

/** Branch and bound over the groups' trees, for the largest quantity of any site. */
export class Search {
  /** The largest reduced value, and its site. */
  value = 0;
  group = 0;
  site = 0;
  /** They hold the largest full value. */
  lower = 0;
  upper = 0;
  /** The clusters that wait: the group, the number, the reach and the error of each. */
  private readonly stack: Float64Array;
  private top = 0;

  constructor(private readonly groups: readonly SiteGroup[]) {
    const clusters = groups.reduce((sum, { data }) => sum + data.clusterStart.length, 0);
    this.stack = new Float64Array(4 * clusters);
  }

  run(): void {
    const { groups, stack } = this;
    this.value = this.lower = this.upper = -Infinity;
    this.top = 0;
    for (let g = 0; g < groups.length; g++) this.push(g, 0, 1, 0);
    while (this.top > 0) {
      const at = (this.top -= 4);
      const [reach, error] = [stack[at + 2], stack[at + 3]];
      if (reach <= this.value && reach + error <= this.upper) continue;
      const [g, c] = [stack[at] | 0, stack[at + 1] | 0];
      const { clusterStart, siteStart } = groups[g].data;
      const [hasClusters, hasSites] = [
        clusterStart[c + 1] > clusterStart[c],
        siteStart[c + 1] > siteStart[c],
      ];
      if (hasClusters) this.push(g, clusterStart[c], clusterStart[c + 1], at);
      if (hasSites) this.visit(g, siteStart[c], siteStart[c + 1]);
      if (!hasClusters && !hasSites) this.upper = Math.max(this.upper, reach + error);
    }
  }

  /**
   * Shows `visit` every site and cluster, just measured, whose full value may reach `least`. It goes
   * into a cluster if that gives true.
   */
  rivals(
    least: number,
    visit: (group: SiteGroup, entry: number, kind: 'site' | 'cluster' | 'closed') => boolean,
  ): void {
    for (const group of this.groups) {
      const { clusterStart, siteStart } = group.data;
      const opened: number[] = [];
      const show = (areClusters: boolean, first: number, end: number): void => {
        if (end > first) group.read(areClusters, first, end);
        for (let c = first; c < end; c++) {
          const { reach, error } = group.measure(c);
          if (reach + error < least) continue;
          if (!areClusters) visit(group, c, 'site');
          else if (clusterStart[c + 1] === clusterStart[c] && siteStart[c + 1] === siteStart[c])
            visit(group, c, 'closed');
          else if (visit(group, c, 'cluster')) opened.push(c);
        }
      };
      show(true, 0, 1);
      for (let c = opened.pop(); c !== undefined; c = opened.pop()) {
        show(true, clusterStart[c], clusterStart[c + 1]);
        show(false, siteStart[c], siteStart[c + 1]);
      }
    }
  }

  /** Keeps the stack in order of reach from `base` up, so that the likeliest is opened first. */
  private push(g: number, first: number, end: number, base: number): void {
    const { stack } = this;
    const group = this.groups[g];
    group.read(true, first, end);
    for (let c = first; c < end; c++) {
      const { reach, error } = group.measure(c);
      if (reach <= this.value && reach + error <= this.upper) continue;
      let at = this.top;
      this.top += 4;
      for (; at > base && stack[at - 2] > reach; at -= 4)
        for (let i = 0; i < 4; i++) stack[at + i] = stack[at - 4 + i];
      stack[at] = g;
      stack[at + 1] = c;
      stack[at + 2] = reach;
      stack[at + 3] = error;
    }
  }

  private visit(g: number, first: number, end: number): void {
    const group = this.groups[g];
    group.read(false, first, end);
    for (let s = first; s < end; s++) {
      const { reach, error } = group.measure(s);
      this.lower = Math.max(this.lower, reach - error);
      this.upper = Math.max(this.upper, reach + error);
      if (reach <= this.value) continue;
      this.value = reach;
      this.group = g;
      this.site = s;
    }
  }
}
