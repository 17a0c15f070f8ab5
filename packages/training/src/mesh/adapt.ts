// Refines a mesh until every output's error is within a tolerance, all over the box.
import type { AffineSystem } from '@ritz/problem';
import type { Point } from '../sampling.ts';
import { canHalve, type Comparison } from './comparison.ts';
import { comparisonsOf } from './in-step.ts';
import { errorsByCell, markBulk } from './marking.ts';
import { observe, relativeErrors } from './observe.ts';
import { designFor } from './points.ts';
import { MOST_ROUNDS, refineMarked, writeRefinement } from './refinement.ts';
import { convergence, SINGULAR } from './singular.ts';

/** By the dimension. The estimate solves on a mesh with 4 or 8 times as many. */
const MOST_UNKNOWNS = { 2: 200_000, 3: 60_000 };
/** The estimate may be low, or the error larger between the points, so it aims at this share of the tolerance. */
const MARGIN = 0.6;
/** The most of an error that one round refines for, and the share of that which it removes. */
const BULK = 0.75;
const REMOVED = 0.6;
/**
 * One needle of a cell can seem to hold nearly all the error. So a round takes at least `first` of the
 * cells, and `growth` times more each time that the last one left over `stall` of the worst error.
 */
const FEWEST = { first: 0.01, growth: 4, most: 0.3, stall: 0.75 };
/** Each round finds the cells to refine at so many of the worst points. */
const MOST_POINTS = 10;

/** An output whose error at a point is `excess` times what it may be. */
interface Fault {
  readonly comparison: Comparison;
  readonly point: Point;
  readonly name: string;
  readonly excess: number;
}

/** A problem on its final mesh, and the text from which `replay` makes the same one. */
export interface Adapted {
  readonly system: AffineSystem;
  readonly refinement: string;
}

export function adapt(
  first: AffineSystem,
  tolerance: number,
  onShare: (share: number) => void = () => {},
): Adapted {
  const rounds: Uint8Array[] = [];
  const singular = new Set<string>();
  const excesses: number[] = [];
  let [system, done, fewest] = [first, 0, FEWEST.first];
  onShare(done);
  while (rounds.length < MOST_ROUNDS && canHalve(system.meshed!())) {
    const { shape, on } = system.meshed!();
    const faults = faultsOf(system, MARGIN * tolerance, singular);
    if (faults.length === 0) break;
    const [{ excess }] = faults;
    const isStalled = excess > FEWEST.stall * Math.min(...excesses);
    fewest = isStalled ? Math.min(FEWEST.growth * fewest, FEWEST.most) : FEWEST.first;
    excesses.push(excess);
    onShare((done = Math.max(done, 1 - Math.log(excess) / Math.log(excesses[0]))));
    const marked = cellsToRefine(faults, shape.pieces.length, fewest);
    const finer = refineMarked(shape, marked);
    const unknowns = (system.unknowns * finer.pieces.length) / shape.pieces.length;
    const isTooFine = !canHalve({ ...system.meshed!(), shape: finer });
    if (isTooFine || unknowns > MOST_UNKNOWNS[shape.mesh.dimension]) break;
    rounds.push(marked);
    system = on(finer);
  }
  return { system, refinement: writeRefinement(rounds) };
}

/** The worst come first. No mesh would do for a singular output, so it joins `singular` and has no faults. */
function faultsOf(system: AffineSystem, tolerance: number, singular: Set<string>): Fault[] {
  let ratioOf: (name: string) => number;
  const faults = comparisonsOf(system).flatMap((comparison) => {
    const all = observe(comparison, designFor(comparison.coarse).groups);
    const observed = new Map([...all].filter(([name]) => !singular.has(name)));
    ratioOf ??= convergence(comparison, observed);
    return [...observed].flatMap(([name, own]) => {
      if (ratioOf(name) === SINGULAR) singular.add(name);
      return relativeErrors(own, ratioOf(name)).map((error, k) => ({
        ...{ comparison, point: own[k].point, name },
        excess: error / tolerance,
      }));
    });
  });
  return faults
    .filter(({ name, excess }) => excess > 1 && !singular.has(name))
    .sort((a, b) => b.excess - a.excess);
}

function cellsToRefine(faults: readonly Fault[], cells: number, fewest: number): Uint8Array {
  const marked = new Uint8Array(cells);
  for (const point of [...new Set(faults.map((fault) => fault.point))].slice(0, MOST_POINTS)) {
    const own = faults.filter((fault) => fault.point === point);
    const names = own.map(({ name }) => name);
    errorsByCell(own[0].comparison, point, names).forEach((parts, k) => {
      const share = Math.min((1 - 0.9 / own[k].excess) / REMOVED, BULK);
      markBulk(marked, parts, share, fewest * cells * (share / BULK) ** 2);
    });
  }
  // Nothing says where the error is.
  return marked.includes(1) ? marked : marked.fill(1);
}
