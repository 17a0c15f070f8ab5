import { Ints, ints, zeros } from './arrays';
import { EliminationTree } from './elimination-tree';
import { Forest } from './forest';
import { paddedRows, updateLength } from './strips';
import { Supernodes, findSupernodes } from './supernodes';

/** src/solver/symbolic.ts describes the fields. */
@unmanaged
export class FrontTree {
  constructor(
    readonly order: Ints,
    readonly pivotStart: Ints,
    readonly size: Ints,
    readonly parent: Ints,
  ) {}
}

/** A supernode with more than `mostPivots` is cut into a chain of fronts. */
export function buildFrontTree(elimination: EliminationTree, mostPivots: i32): FrontTree {
  const supernodes = findSupernodes(elimination);
  const pivots = supernodes.pivots;
  const sequence = leastStackSequence(supernodes);
  const lowest = ints(sequence.length);
  let count = 0;
  for (let k = 0; k < sequence.length; k++) {
    lowest[sequence[k]] = count;
    count += divideUp(pivots[sequence[k]], mostPivots);
  }
  const steps = elimination.order.length;
  const tree = new FrontTree(ints(steps), zeros<i32>(count + 1), ints(count), ints(count));
  const pivotStart = tree.pivotStart;
  const nextStep = ints(sequence.length);
  for (let k = 0, f = 0; k < sequence.length; k++) {
    const s = sequence[k];
    const width = paddedRows(divideUp(pivots[s], divideUp(pivots[s], mostPivots)));
    nextStep[s] = pivotStart[f];
    for (let left = pivots[s]; left > 0; left -= width, f++) {
      pivotStart[f + 1] = pivotStart[f] + min(width, left);
      tree.size[f] = left + supernodes.border[s];
      tree.parent[f] = f + 1;
    }
    tree.parent[f - 1] = supernodes.parent[s] < 0 ? -1 : lowest[supernodes.parent[s]];
  }
  for (let j = 0; j < steps; j++) {
    const step = nextStep.advance(supernodes.ofColumn[j]);
    tree.order[step] = elimination.order[j];
  }
  return tree;
}

function divideUp(count: i32, by: i32): i32 {
  return (count - 1) / by + 1;
}

/** The postorder that visits first the child whose peak most exceeds what it leaves on the stack. */
function leastStackSequence(supernodes: Supernodes): Ints {
  const count = supernodes.parent.length;
  const forest = new Forest(supernodes.parent);
  const left = zeros<f64>(count);
  const excess = zeros<f64>(count);
  for (let p = 0; p < count; p++) {
    forest.sortChildren<f64>(p, excess);
    let held: f64 = 0;
    let peak: f64 = 0;
    for (let c = forest.firstChild[p]; c >= 0; c = forest.nextSibling[c]) {
      held += left[c];
      peak = max(peak, held + excess[c]);
    }
    left[p] = updateLength(supernodes.pivots[p], supernodes.border[p]);
    excess[p] = max(peak - left[p], held);
  }
  return forest.postorder();
}
