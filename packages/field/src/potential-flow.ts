// Velocity and pressure from a potential, with the bounds of section 8 of Rozza, "Reduced basis
// approximation and error bounds for potential flows in parametrized geometries".
import type { CellGradients } from './cell-gradients.ts';
import type { Field } from './field.ts';

/** Covers the rounding of the sums and products below. */
const ROUNDING = 64 * Number.EPSILON;

export interface PotentialFlow {
  readonly gradients: CellGradients;
  /** Δ, a bound of the L² norm of the error of the potential's gradient. */
  readonly energyBound: number;
  readonly density: number;
  /** Of the undisturbed flow. */
  readonly speed: number;
  readonly pressure: number;
  /** How far rounding may have moved each of those three. */
  readonly errors?: Readonly<Record<'density' | 'speed' | 'pressure', number>>;
}

/** A computed number, and how far the exact one may be from it. */
type Rounded = readonly [value: number, error: number];

const EXACT = { density: 0, speed: 0, pressure: 0 };

export const FLOW_FIELDS: Readonly<Record<string, (flow: PotentialFlow) => Field>> = {
  velocity,
  pressure: (flow) => {
    const { density, speed, pressure, errors = EXACT } = flow;
    const dynamic = (density * speed ** 2) / 2;
    const most = ((density + errors.density) * (speed + errors.speed) ** 2) / 2;
    const error = errors.pressure + (most - dynamic) + ROUNDING * most;
    return bernoulli(flow, [pressure + dynamic, error], [density / 2, errors.density / 2]);
  },
  pressureCoefficient: (flow) => {
    const { speed, errors = EXACT } = flow;
    const [share, most] = [speed, Math.max(speed - errors.speed, 0)].map((own) => 1 / own ** 2);
    return bernoulli(flow, [1, 0], [share, most - share]);
  },
};

/** −∇φ, in the L² norm. By Cauchy-Schwarz a cell's mean is out by at most Δ / √|T|. */
function velocity({ gradients, energyBound }: PotentialFlow): Field {
  const { volumes, means } = gradients;
  return {
    location: 'cells',
    components: means.length / volumes.length,
    values: means.map((slope) => 0 - slope),
    bounds: volumes.map((volume) => energyBound / Math.sqrt(volume)),
    norm: gradientNorm(gradients),
    normBound: energyBound,
  };
}

/** total − share |∇φ|², in the L¹ norm. Over any set, |∇φ|² is out by at most Δ² + 2 ‖∇φ‖ Δ. */
function bernoulli(
  { gradients, energyBound }: PotentialFlow,
  [total, totalError]: Rounded,
  [share, shareError]: Rounded,
): Field {
  const { volumes, meanSquares } = gradients;
  const error = (volume: number, norm: number): number =>
    (Math.abs(share) + shareError) *
      (energyBound * (energyBound + 2 * norm) + ROUNDING * norm * norm) +
    shareError * norm * norm +
    (totalError + ROUNDING * Math.abs(total)) * volume;
  const values = meanSquares.map((square) => total - share * square);
  return {
    location: 'cells',
    components: 1,
    values,
    bounds: volumes.map((volume, k) => error(volume, Math.sqrt(volume * meanSquares[k])) / volume),
    norm: values.reduce((sum, value, k) => sum + Math.abs(value) * volumes[k], 0),
    normBound: error(
      volumes.reduce((sum, volume) => sum + volume, 0),
      gradientNorm(gradients),
    ),
  };
}

function gradientNorm({ volumes, meanSquares }: CellGradients): number {
  return Math.sqrt(volumes.reduce((sum, volume, k) => sum + volume * meanSquares[k], 0));
}
