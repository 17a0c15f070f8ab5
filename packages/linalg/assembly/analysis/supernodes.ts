import { Ints, List, copy, identity, ints, ones, zeros } from './arrays';
import { EliminationTree } from './elimination-tree';
import { Forest } from './forest';
import { mark, release } from './runtime';

/** A merged front may store this many zeros, and this share of its panel besides. */
const FREE_ZEROS: f64 = 32;
const ZERO_SHARE = 0.06;

/** Groups of columns, numbered so that a parent follows its children. */
@unmanaged
export class Supernodes {
  constructor(
    readonly ofColumn: Ints,
    readonly pivots: Ints,
    /** The number of rows below the pivots. */
    readonly border: Ints,
    readonly parent: Ints,
  ) {}
}

export function findSupernodes(elimination: EliminationTree): Supernodes {
  const size = elimination.order.length;
  const border = ints(size);
  for (let j = 0; j < size; j++) border[j] = elimination.columnCount[j] - 1;
  const columns = new Supernodes(identity(size), ones(size), border, elimination.parent);
  const exact = merge(columns, chainedColumns(columns));
  return merge(exact, relaxedMerges(exact));
}

/** Marks for each column at most one child that has the same rows. */
function chainedColumns(columns: Supernodes): List<u8> {
  const border = columns.border;
  const joinsParent = zeros<u8>(border.length);
  const taken = zeros<u8>(border.length);
  for (let j = 0; j < border.length; j++) {
    const p = columns.parent[j];
    if (p < 0 || taken[p] || border[j] !== border[p] + 1) continue;
    joinsParent[j] = 1;
    taken[p] = 1;
  }
  return joinsParent;
}

/** Marks the supernodes that can join their parent at the price of few stored zeros. */
function relaxedMerges(supernodes: Supernodes): List<u8> {
  const border = supernodes.border;
  const joinsParent = zeros<u8>(border.length);
  const marked = mark();
  const pivots = copy(supernodes.pivots);
  const padding = zeros<f64>(border.length);
  const forest = new Forest(supernodes.parent);
  for (let p = 0; p < border.length; p++) {
    forest.sortChildren<i32>(p, border);
    for (let c = forest.firstChild[p]; c >= 0; c = forest.nextSibling[c]) {
      const width = <f64>(pivots[p] + pivots[c]);
      const stored = padding[p] + padding[c] + <f64>pivots[c] * (pivots[p] + border[p] - border[c]);
      if (stored > FREE_ZEROS + ZERO_SHARE * width * (width / 2 + border[p])) continue;
      joinsParent[c] = 1;
      pivots[p] += pivots[c];
      padding[p] = stored;
    }
  }
  release(marked);
  return joinsParent;
}

/** Renumbers `ofColumn` in place. */
function merge(parts: Supernodes, joinsParent: List<u8>): Supernodes {
  let count = joinsParent.length;
  for (let s = 0; s < joinsParent.length; s++) count -= joinsParent[s];
  const merged = new Supernodes(parts.ofColumn, zeros<i32>(count), ints(count), ints(count));
  const marked = mark();
  const group = ints(joinsParent.length);
  for (let s = group.length - 1, next = count; s >= 0; s--) {
    const above = parts.parent[s] < 0 ? -1 : group[parts.parent[s]];
    if (joinsParent[s]) {
      group[s] = above;
    } else {
      group[s] = --next;
      merged.border[next] = parts.border[s];
      merged.parent[next] = above;
    }
    merged.pivots[group[s]] += parts.pivots[s];
  }
  const ofColumn = parts.ofColumn;
  for (let j = 0; j < ofColumn.length; j++) ofColumn[j] = group[ofColumn[j]];
  release(marked);
  return merged;
}
