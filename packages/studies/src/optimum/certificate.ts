// Theorem 5.4 of Manzoni and Pagani, with bounds in place of the full model's derivatives. It is
// applied in coordinates y, μ = μ_N + Wᵀy, in which the reduced Hessian is the identity: the theorem
// holds in any, and in these its condition does not depend on the parameters' units.
import type { Interval } from '@ritz/expression';
import { norm } from '@ritz/linalg';
import type { Certificate } from '@ritz/model';
import {
  congruence,
  inverseFactor,
  spectralNorm,
  submatrix,
  tabulate,
  times,
  type Matrix,
  type Vector,
} from '@ritz/optimize';
import type { DesignProblem, Reading } from './design-problem.ts';
import type { Slopes } from './formula.ts';
import { undetermined } from './undetermined.ts';

/** Covers the rounding of the short formulas below. */
const ROUND_UP = 1 + 1e-9;
const MORE_ACCURACY = 'a larger basis would narrow the bounds';
const CROSSING =
  "two frequencies may cross, or a run's peak may move to another step, at this point or near it, which makes a kink";

type Sample = Slopes & Pick<Reading, 'variables'> & { readonly leads: Vector };

/** How near a local optimum of the full model is to the point, or why that cannot be said. */
export function certify(design: DesignProblem, point: Vector): Certificate | string {
  if (design.limits.length > 0)
    return 'a certificate is given for box constraints only, and this request has subjectTo';
  if (design.seeksExtreme)
    return 'a maximum or minimum over the nodes has kinks; a global search gives a proof instead';
  const { sides, moving } = design.region;
  const centre = objectiveSlopes(design, point);
  if (typeof centre === 'string') return `${centre} at this point`;
  const faces = moving.map((i) =>
    point[i] === sides[i].min ? 1 : point[i] === sides[i].max ? -1 : 0,
  );
  const free = [...faces.keys()].filter((k) => faces[k] === 0);
  if (free.length > 0 && !keepsLeads(centre, [])) return CROSSING;
  const hessian = submatrix(centre.hessian, free);
  const unless = (cause: string): string => {
    const names = undetermined(hessian).map((k) => sides[moving[free[k]]].name);
    if (names.length === 0) return cause;
    const subject = names.length > 1 ? `${names.join(' and ')} separately` : names[0];
    return `the objective does not determine ${subject}: other values nearby are as good. Fix a parameter, or add a term that depends on it in another way`;
  };
  const frame = Frame.of(hessian, free);
  if (frame === undefined)
    return unless(
      'the Hessian is not definite here, so this is no isolated optimum of the reduced model',
    );

  const ownDoubt = frame.hessianDoubt(centre);
  const unit = frame.whiten(centre.hessian).map((row, i) => row.map((h, j) => h - Number(i === j)));
  const lambda = 1 / (1 - spectralNorm(unit) - ownDoubt);
  if (!(lambda > 0))
    return unless(`the Hessian's bound is above its least eigenvalue; ${MORE_ACCURACY}`);
  const epsilon = frame.size(centre.gradient) + frame.largestSize(centre.gradientBound);
  const radius = ROUND_UP * 2 * lambda * epsilon;
  if (!(radius < Infinity)) return `the gradient has no finite bound; ${MORE_ACCURACY}`;

  const outside = free.find((k, place) => {
    const [{ min, max }, x] = [sides[moving[k]], point[moving[k]]];
    return !(radius * frame.extent(place) < Math.min(x - min, max - x));
  });
  if (outside !== undefined)
    return unless(
      `the ball that would hold the optimum leaves the range of ${sides[moving[outside]].name}; ${MORE_ACCURACY}`,
    );

  const pairs: Sample[][] = [];
  for (const axis of frame.axes) {
    const ends = [radius, -radius].map((length) => {
      const moved = [...point];
      free.forEach((k, place) => (moved[moving[k]] += length * axis[place]));
      return objectiveSlopes(design, moved);
    });
    if (!ends.every((end) => typeof end !== 'string'))
      return 'the objective is not smooth throughout the ball that would hold the optimum';
    pairs.push(ends);
  }
  // The Hessian may be the same on both sides of a kink, so no sample would show it.
  if (design.formulas[0].hasKinksWithin(overBall(centre, pairs)))
    return "the objective or the problem's data may have a kink in the ball that would hold the optimum; a global search gives a proof instead";
  if (free.length > 0 && !keepsLeads(centre, pairs)) return CROSSING;
  const samples = [centre, ...pairs.flat()];
  // The axes' changes add in squares, which covers every direction if the Hessian varies linearly.
  const changes = pairs.map((ends) =>
    Math.max(
      ...ends.map(({ hessian }) =>
        spectralNorm(
          frame.whiten(tabulate(moving.length, (i, j) => hessian[i][j] - centre.hessian[i][j])),
        ),
      ),
    ),
  );
  const variation =
    norm(changes) + ownDoubt + Math.max(...samples.map((sample) => frame.hessianDoubt(sample)));
  if (!(ROUND_UP * 2 * lambda * variation <= 1))
    return unless(
      `the Hessian, with its bound, varies too much over the ball that would hold the optimum; ${MORE_ACCURACY}`,
    );

  const unsure = faces.findIndex((face, k) => {
    const rows = samples.map(
      ({ hessian, hessianBound }) => frame.size(hessian[k]) + frame.largestSize(hessianBound[k]),
    );
    const drift = ROUND_UP * (centre.gradientBound[k] + radius * Math.max(...rows));
    return face !== 0 && !(face * centre.gradient[k] > drift);
  });
  if (unsure >= 0)
    return `${sides[moving[unsure]].name} is at a limit, and the bounds do not prove that the gradient holds it there`;
  return { distance: ROUND_UP * radius * frame.stretch, guarantee: 'conditional' };
}

/** The ranges of the parameters and outputs, from their changes along the ball's axes. */
function overBall(centre: Sample, pairs: readonly Sample[][]): Interval[] {
  return centre.variables.map(({ lower, upper }, v) => {
    const change = ({ variables }: Sample): number =>
      Math.max(lower - variables[v].lower, variables[v].upper - upper, 0);
    const reach = norm(pairs.map((ends) => Math.max(...ends.map(change))));
    return { lower: lower - reach, upper: upper + reach };
  });
}

/** Whether each lead stays positive over the ball, by its changes along the axes. */
function keepsLeads(centre: Sample, pairs: readonly Sample[][]): boolean {
  return centre.leads.every((lead, k) => {
    const change = ({ leads }: Sample): number =>
      leads[k] === lead ? 0 : Math.abs(leads[k] - lead);
    return lead > norm(pairs.map((ends) => Math.max(...ends.map(change))));
  });
}

/** Of what is minimised. */
function objectiveSlopes(design: DesignProblem, point: Vector): Sample | string {
  const reading = design.read(point);
  if (typeof reading === 'string') return reading;
  if (!reading.values[0].defined)
    return "the objective is not defined throughout the outputs' bounds";
  const slopes = design.differentiate(point, 2);
  if (typeof slopes === 'string') return slopes;
  const signed = (row: Vector): Vector => row.map((entry) => design.sign * entry);
  return {
    ...slopes[0],
    variables: reading.variables,
    leads: design.formulas[0].leads(),
    gradient: signed(slopes[0].gradient),
    hessian: slopes[0].hessian.map(signed),
  };
}

/** Measures the free variables' part of gradients and Hessians in the coordinates y. */
class Frame {
  /** ‖W‖. */
  readonly stretch: number;
  private readonly magnitudes: Matrix;

  private constructor(
    /** The rows of W. */
    readonly axes: Matrix,
    private readonly free: Vector,
  ) {
    this.magnitudes = axes.map((row) => row.map(Math.abs));
    this.stretch = Math.sqrt(spectralNorm(axes.map((row) => times(axes, row))));
  }

  static of(hessian: Matrix, free: Vector): Frame | undefined {
    const axes = inverseFactor(hessian);
    return axes && new Frame(axes, free);
  }

  /** How far the unit ball reaches along one free variable. */
  extent(place: number): number {
    return norm(this.axes.map((row) => row[place]));
  }

  size(gradient: Vector): number {
    const part = this.free.map((k) => gradient[k]);
    const rounding =
      part.length * Number.EPSILON * norm(times(this.magnitudes, part.map(Math.abs)));
    return norm(times(this.axes, part)) + rounding;
  }

  /** Of any gradient whose entries are within these bounds. */
  largestSize(bounds: Vector): number {
    const part = this.free.map((k) => bounds[k]);
    return Math.min(norm(times(this.magnitudes, part)), this.stretch * norm(part));
  }

  whiten(hessian: Matrix): Matrix {
    return congruence(submatrix(hessian, this.free), this.axes);
  }

  /** How far the full model's Hessian may be from the whitened one, in norm. */
  hessianDoubt({ hessian, hessianBound }: Slopes): number {
    const { free, magnitudes, stretch } = this;
    const bounds = free.map((i) =>
      free.map(
        (j) => hessianBound[i][j] + 2 * free.length * Number.EPSILON * Math.abs(hessian[i][j]),
      ),
    );
    return Math.min(
      norm(congruence(bounds, magnitudes).flat()),
      stretch ** 2 * norm(bounds.flat()),
    );
  }
}
