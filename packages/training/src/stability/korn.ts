import { boxCentre, format } from '@ritz/expression';
import { dot, linearCombination, submatrix } from '@ritz/linalg';
import { KornBound, type KornData } from '@ritz/online';
import type { FullModel } from '../full/full-model.ts';
import type { Stability } from '../operators/operator-class.ts';
import { Sampler, type Point } from '../sampling.ts';
import { definiteForm, measureBlocks, SLACK_UNITS } from './blocks.ts';
import { boxToProve } from './min-theta.ts';

/** The method is left to others if rounding takes more than this share of X. */
const MOST_LOST = 0.2;
/** Where rounding takes more than this share of α, it is measured again in a stiffer norm. */
const WORTH_SLOPES = 0.1;
/** Past this share, α may not be positive between the points that were tried. */
const SWAMPED = 0.6;
/** Under this, α may be far from the true one. */
const LOOSE = 0.01;
const POINTS_TRIED = 300;

/** The bound of a structure. Undefined for any other problem, and where a block may turn freely or a spring vanish. */
export function korn(
  full: FullModel,
  samples: readonly Point[],
): (Stability & { least: number }) | undefined {
  const { system, operator, innerProduct } = full;
  const { stiffness, parameters, unit, kept, assemblyLoss = 0 } = system;
  if (stiffness === undefined) return undefined;
  const centre = boxCentre(parameters);
  const rounding = SLACK_UNITS * unit + assemblyLoss;
  const slack = Float64Array.from(operator.terms, ({ roundOff }) => rounding * roundOff.norm);
  const sizesAt = (point: Point): Float64Array => full.theta(point).map(Math.abs);
  const lost = dot(sizesAt(centre), slack);
  if (!(lost < MOST_LOST)) return undefined;
  const turns = stiffness.pieces.some((piece) => piece.turns);
  const network = turns ? measureBlocks(stiffness, centre, system) : { blocks: [], links: [] };
  if (network === undefined) return undefined;

  const box = boxToProve(system);
  const points =
    box === parameters
      ? samples.slice(0, POINTS_TRIED)
      : new Sampler(box, 0).trainingSet(POINTS_TRIED);
  /** The least α at the points before rounding, and the largest share of one that rounding takes. */
  const tried = (data: KornData): { data: KornData; least: number; taken: number } => {
    const bound = new KornBound(data, parameters);
    let [least, taken] = [Infinity, 0];
    for (const point of points) {
      const alpha = bound.at(point);
      least = Math.min(least, alpha);
      taken = Math.max(taken, (bound.slackFactor * dot(sizesAt(point), data.slack)) / alpha);
    }
    return { data, least, taken };
  };
  const plain = tried({
    method: 'korn',
    ...{ centre, slack, share: 1 - lost, withSlopes: false, ...network },
    axisymmetric: stiffness.axisymmetric,
    scales: stiffness.scales.map(format),
    pieces: stiffness.pieces.map(({ moduli, map, turns, corners }) => ({
      entries: [...moduli, ...map].map(format),
      turns,
      corners: [...corners],
    })),
    springs: stiffness.springs.map((own) => ({ ...own, stiffness: format(own.stiffness) })),
  });
  const { least } = plain;
  // With no rotations to follow, anchors serve, and they need no allowance for assembly.
  if (!(least > 0) || (!turns && plain.taken > SWAMPED)) return undefined;

  const withBestSlack = (): typeof plain => {
    if (!(turns && plain.taken > WORTH_SLOPES)) return plain;
    const slopes = submatrix(stiffness.slopesAt(centre), kept);
    const stiffer = definiteForm(
      linearCombination([
        [1, innerProduct.matrix],
        [1, slopes],
      ]),
      system,
    );
    const own =
      stiffer &&
      Float64Array.from(
        operator.terms,
        ({ magnitude }) => rounding * stiffer.growth * stiffer.x.roundOffScale(magnitude).norm,
      );
    const other = own && tried({ ...plain.data, slack: own, withSlopes: true });
    return other && other.taken < plain.taken ? other : plain;
  };
  // The slopes take an assembly and leave `least` as it is, so they wait until this bound is wanted.
  let found: typeof plain | undefined;
  const best = (): typeof plain => (found ??= withBestSlack());
  return {
    data: () => best().data,
    goals: [],
    get weakness() {
      return best().taken > SWAMPED ? 'swamped' : least < LOOSE ? 'loose' : undefined;
    },
    least,
  };
}
