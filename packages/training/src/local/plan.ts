// Which boxes are to be trained next. The plan depends only on the verdicts so far, and not on their
// order, so one process and many workers arrive at the same cells.
import type { Progress } from '@ritz/model';
import { halves, type Box, type Cut, type Cuts } from '@ritz/online';

/** One step of a training. It is JSON data. */
export interface CellOrder {
  /** No other step of the training has it. */
  readonly key: string;
  readonly box: Box;
  /** The box's part of the whole one's volume. */
  readonly share: number;
  /** If false, the step must give a model, however poor. */
  readonly mayCut: boolean;
}

/** A step gave a model, or else asks for a cut. It is JSON data. */
export interface Verdict {
  readonly seconds: number;
  readonly cut?: Cut & {
    /** When cells run short, the greatest needs are met first. */
    readonly need: number;
    /** The progress that the step had reported. */
    readonly fraction: number;
    readonly warnings?: string[];
  };
}

/** That of the whole box, with the limit that its problem's size has decided, and how its mesh was refined. */
export type FirstVerdict = Verdict & { readonly maxCells: number; readonly refinement?: string };

export interface Plan {
  /** Steps that are independent of each other. With none left, the training is done. */
  readonly open: readonly CellOrder[];
  readonly cuts: Cuts;
  /** In the order of `cuts`. */
  readonly cells: readonly CellOrder[];
  readonly progress: Progress;
  readonly seconds: number;
}

interface Node {
  order: CellOrder;
  parts?: { readonly cut: Cut; readonly nodes: readonly Node[] };
}

export const WHOLE = 'cell';
const LAST_FRACTION = 0.98;

/** Goes in rounds: all of a round's boxes are tried, and then as many are cut as `maxCells` allows. */
export function planCells(
  whole: Box,
  maxCells: number,
  verdicts: ReadonlyMap<string, Verdict>,
): Plan {
  const root: Node = { order: { key: WHOLE, box: whole, share: 1, mayCut: maxCells > 1 } };
  const cutOf = ({ order }: Node): Verdict['cut'] => verdicts.get(order.key)?.cut;
  let round = [root];
  let spare = maxCells - 1;
  while (round.length > 0 && round.every(({ order }) => verdicts.has(order.key))) {
    const asking = round.filter(cutOf).sort((a, b) => cutOf(b)!.need - cutOf(a)!.need);
    const refused = asking.splice(spare);
    spare -= asking.length;
    for (const node of asking) {
      const { key, box, share } = node.order;
      const { axis, at } = cutOf(node)!;
      const nodes = halves(box, { axis, at }).map((half, k) => ({
        order: { key: key + k, box: half, share: share / 2, mayCut: spare > 0 },
      }));
      node.parts = { cut: { axis, at }, nodes };
    }
    for (const node of refused)
      node.order = { ...node.order, key: `${node.order.key}-whole`, mayCut: false };
    round = [...asking.flatMap(({ parts }) => parts!.nodes), ...refused];
  }

  const inOrder = (node: Node): Node[] => [node, ...(node.parts?.nodes.flatMap(inOrder) ?? [])];
  const nodes = inOrder(root);
  const cells = nodes.filter(({ parts }) => !parts).map(({ order }) => order);
  const done = cells.filter(({ key }) => verdicts.has(key) && !verdicts.get(key)!.cut);
  const { fraction: first = 0, warnings } = verdicts.get(WHOLE)?.cut ?? {};
  return {
    open: round.map(({ order }) => order).filter(({ key }) => !verdicts.has(key)),
    cuts: nodes.map(({ parts }) => parts?.cut ?? null),
    cells,
    progress: {
      phase: 'cells',
      fraction: first + (LAST_FRACTION - first) * done.reduce((sum, { share }) => sum + share, 0),
      cells: { done: done.length, of: cells.length },
      ...(warnings && { warnings }),
    },
    seconds: [...verdicts.values()].reduce((sum, { seconds }) => sum + seconds, 0),
  };
}
