import type { GreedyStep } from '@ritz/model';
import type { JSX } from 'preact';
import { COLOURS, curve, dots, Plot } from './plot.tsx';

/** A bound relative to a solution of about zero would flatten the rest of the curve. */
const LARGEST_SHOWN = 1e12;

interface Props {
  readonly history: readonly GreedyStep[];
  readonly tolerance?: number;
  /** The size to mark. */
  readonly size?: number;
}

export function ConvergencePlot({ history, tolerance, size }: Props): JSX.Element {
  const steps = history
    .filter(({ bound }) => bound > 0 && bound < LARGEST_SHOWN)
    .map((at) => ({ x: at.size, y: at.bound }));
  const last = Math.max(2, ...steps.map(({ x }) => x));
  const goal = tolerance ? [0, last].map((x) => ({ x, y: tolerance })) : [];
  return (
    <Plot
      label={`The largest relative bound at each of ${steps.length} steps of training`}
      x={{ title: 'basis size', min: 0, max: last, integer: true }}
      y={{ title: 'worst bound', scale: 'log' }}
      series={[
        dots(steps.filter(({ x }) => x === size).slice(-1), COLOURS.accent, { clip: false }),
        curve(steps, COLOURS.ink, { pointRadius: steps.length === 1 ? 2 : 0 }),
        curve(goal, COLOURS.muted, { label: 'tolerance', borderDash: [4, 3], borderWidth: 1 }),
      ]}
    />
  );
}
