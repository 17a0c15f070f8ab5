// The constants of a structure's blocks, each from a factorization of the block alone.
import { unlessRefused } from '@ritz/errors';
import {
  addScaled,
  boundLargestEigenvalue,
  dot,
  magnitudesOf,
  multiply,
  resident,
  type SparseMatrix,
} from '@ritz/linalg';
import { MOST_BLOCKS, type KornData } from '@ritz/online';
import type { Block, Stiffness } from '@ritz/problem';
import { Factorizer } from '../full/factorizer.ts';
import { InnerProduct } from '../full/inner-product.ts';
import type { PreparedSystem } from '../prepare/prepared-system.ts';
import type { Point } from '../sampling.ts';
import { stepsDone } from '../set-up-progress.ts';

/** An assembled matrix differs from its exact form by a few rounding units. */
export const SLACK_UNITS = 4;
/** A block's Korn constant may be this many times too large. */
const SHARPNESS = 1.5;

export function measureBlocks(
  { blocksAt }: Stiffness,
  centre: Point,
  system: PreparedSystem,
): Pick<KornData, 'blocks' | 'links'> | undefined {
  const blocks: KornData['blocks'] = [];
  const links = new Map<object, KornData['links'][number]>();
  for (const block of blocksAt(centre)) {
    const measured = blocks.length < MOST_BLOCKS ? measure(block, system) : undefined;
    if (measured === undefined) return undefined;
    block.ends.forEach(({ link, tangent }, k) => {
      const own: KornData['links'][number] = links.get(link) ?? { ends: [], rows: [...link.rows] };
      own.ends.push({ block: blocks.length, tangent, compliance: measured.compliances[k] });
      links.set(link, own);
    });
    blocks.push({ piece: block.piece, volume: block.volume, korn: measured.korn });
    stepsDone();
  }
  return { blocks, links: [...links.values()] };
}

/** Undefined if the block is too slender for double precision. */
function measure(
  { strain, rotation, meanRotation, volume, ends }: Block,
  system: PreparedSystem,
): { korn: number; compliances: number[] } | undefined {
  const form = definiteForm(strain, system);
  if (form === undefined) return undefined;
  const { x, unit, growth } = form;
  const { rows } = strain;
  const [spin, image] = [resident(rotation), new Float64Array(rows)];
  const apply = (v: Float64Array): void => {
    x.factor.solveUpper(v);
    multiply(spin, v, image);
    for (const mean of meanRotation) addScaled(image, -volume * dot(mean, v), mean);
    v.set(image);
    x.factor.solveLower(v);
  };
  const largest = boundLargestEigenvalue(rows, apply, SHARPNESS);
  if (largest === undefined) return undefined;
  const doubt = SLACK_UNITS * unit * x.roundOffScale(magnitudesOf(rotation)).norm;
  const all = ends.map(({ excess }) => excess);
  for (const vector of all.flat()) x.factor.solveLower(vector);
  return {
    korn: growth * (largest + doubt),
    compliances: compliances(all).map((own) => growth * own),
  };
}

/** Numbers τ_k with Σ_k |F_k v|² / τ_k ≤ |v|², F_k having the rows of one group. */
function compliances(groups: readonly (readonly Float64Array[])[]): number[] {
  const sizes = groups.map((rows) => rows.reduce((sum, row) => sum + dot(row, row), 0));
  const scaled = groups.flatMap((rows, k) =>
    rows.map((row) => row.map((x) => x / Math.sqrt(sizes[k]))),
  );
  const gram = scaled.map((a) => scaled.map((b) => dot(a, b)));
  const square = gram.map((a) => gram.map((b) => dot(a, b)));
  // The fourth root of the fourth power's row sums is much nearer the eigenvalue than the first's.
  const sums = square.map((a) => square.reduce((sum, b) => sum + Math.abs(dot(a, b)), 0));
  const largest = Math.max(...sums) ** 0.25;
  return sizes.map((size) => largest * size);
}

/**
 * An assembled form as an inner product. A ratio to its factor is at most `growth` times too small
 * for the exact form. Undefined if it is too nearly singular for that.
 */
export function definiteForm(
  matrix: SparseMatrix,
  system: PreparedSystem,
): { x: InnerProduct; unit: number; growth: number } | undefined {
  const { rowStart } = matrix;
  const longest = rowStart.reduce(
    (most, end, i) => Math.max(most, end - (rowStart[i - 1] ?? 0)),
    0,
  );
  const unit = Math.max(system.unit, ((longest + 16) * Number.EPSILON) / 2);
  return unlessRefused(() => {
    const own = { ...system, unit, innerProduct: matrix, innerProductGiven: true };
    const x = new InnerProduct(own, new Factorizer([matrix]), [], { mayCompensate: true });
    const rounding = SLACK_UNITS * unit * x.scale.norm;
    const growth = (1 + x.slack + x.solveError) ** 2 / (1 - rounding);
    return rounding < 0.5 ? { x, unit, growth } : undefined;
  });
}
