import { boxCentre, clamp, fromUnit, type Parameter } from '@ritz/expression';
import { seededRandom } from '@ritz/linalg';
import type { AffineSystem } from '@ritz/problem';

export type Point = readonly number[];

/** Bounds peak on the box's faces and edges, so a coordinate this near to an end is moved onto it. */
const FACE_SHARE = 0.08;
const FEWEST_FRESH_POINTS = 100;
/** For the greedy that needs a full solve at every point. */
const MOST_SOLVED_FRESH_POINTS = 20;

/** A problem's training samples, and its points for validation. */
export function samplingFor({ parameters, outputs, training }: AffineSystem): {
  samples: Point[];
  fresh: () => Point[];
} {
  const sampler = new Sampler(parameters, training.seed);
  const targets = outputs.flatMap(({ target }) => (target ? [target] : []));
  const samples = [...sampler.trainingSet(training.samples), ...targets];
  const count =
    training.greedy === 'projection-error'
      ? Math.min(training.samples, MOST_SOLVED_FRESH_POINTS)
      : Math.max(training.samples, FEWEST_FRESH_POINTS);
  if (training.targets === 'fixed' || targets.length === 0)
    return { samples, fresh: () => sampler.validationSet(count) };
  // Each of these is a point and then a target.
  const pairs = new Sampler([...parameters, ...parameters], training.seed);
  return {
    samples: [...samples, ...pairs.trainingSet(training.samples)],
    fresh: () => [...sampler.validationSet(count), ...pairs.validationSet(count)],
  };
}

/** Seeded points of the parameter box, spread evenly on each parameter's own scale. */
export class Sampler {
  private readonly random: () => number;
  private readonly free: number[];

  constructor(
    private readonly parameters: readonly Parameter[],
    seed: number,
  ) {
    this.random = seededRandom(seed);
    this.free = [...parameters.keys()].filter((i) => parameters[i].min < parameters[i].max);
  }

  /** The centre, the corners (a random choice, if they would be most of it), and a scrambled Halton set. */
  trainingSet(count: number): Point[] {
    const { free, parameters, random } = this;
    if (free.length === 0) return [boxCentre(parameters)];
    const everyCorner = 2 ** free.length <= Math.max(0.6 * count, 16);
    const corners = Array.from(
      { length: everyCorner ? 2 ** free.length : Math.ceil(count / 2) },
      (_, bits) => this.point((axis) => (everyCorner ? (bits >> axis) & 1 : Math.round(random()))),
    );
    const axes = primes(free.length).map((base) => this.haltonAxis(base));
    const inside = Array.from({ length: Math.max(count - corners.length - 1, 0) }, (_, k) =>
      this.point((axis) => axes[axis](k)),
    );
    return [boxCentre(parameters), ...corners, ...inside];
  }

  /** Independent random points, new at every call. */
  fresh(count: number): Point[] {
    return Array.from({ length: count }, () => this.point(this.random));
  }

  /** Likewise, with some on the faces. None is moved into a corner, which is a sample already. */
  validationSet(count: number): Point[] {
    return Array.from({ length: count }, () => {
      const shares = this.free.map(this.random);
      const moved = shares.map((share) => clamp((share - FACE_SHARE) / (1 - 2 * FACE_SHARE), 0, 1));
      const chosen = moved.every(Number.isInteger) ? shares : moved;
      return this.point((axis) => chosen[axis]);
    });
  }

  private point(share: (axis: number) => number): Point {
    const point = boxCentre(this.parameters);
    this.free.forEach((i, axis) => (point[i] = fromUnit(this.parameters[i], share(axis))));
    return point;
  }

  /** The radical inverse, with a random permutation of the digits in each place. */
  private haltonAxis(base: number): (index: number) => number {
    const permutations = Array.from({ length: Math.ceil(32 / Math.log2(base)) }, () => {
      const keys = Array.from({ length: base }, this.random);
      return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
    });
    return (index) =>
      permutations.reduce(
        (sum, digits, place) =>
          sum + digits[Math.floor(index / base ** place) % base] / base ** (place + 1),
        0,
      );
  }
}

function primes(count: number): number[] {
  const found: number[] = [];
  for (let n = 2; found.length < count; n++)
    if (found.every((prime) => n % prime !== 0)) found.push(n);
  return found;
}
