import {
  Chart,
  Filler,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
  type ChartDataset,
  type ChartOptions,
} from 'chart.js';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { formatNumber } from '../numbers.ts';

Chart.register(
  Filler,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
);
Chart.defaults.font = { ...Chart.defaults.font, family: 'system-ui, sans-serif', size: 11 };
Chart.defaults.color = '#566573';

/** As in styles/base.css. */
export const COLOURS = {
  ink: '#16232e',
  muted: '#8a97a3',
  accent: '#1f5fd6',
  rigorous: '#0f7b55',
  estimate: '#a85a00',
} as const;

export type XY = { x: number; y: number };
export type Series = ChartDataset<'line', XY[]>;

export interface Axis {
  readonly title: string;
  readonly scale?: 'linear' | 'log';
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
}

interface Props {
  /** What the plot shows, for those who cannot see it. */
  readonly label: string;
  readonly x: Axis;
  readonly y: Axis;
  /** The first is drawn on top. */
  readonly series: Series[];
}

export function curve(data: XY[], colour: string, style: Partial<Series> = {}): Series {
  const plain = { borderWidth: 1.5, pointRadius: 0 };
  return { data, borderColor: colour, backgroundColor: colour, ...plain, ...style };
}

export function dots(data: XY[], colour: string, style: Partial<Series> = {}): Series {
  return curve(data, colour, { showLine: false, pointRadius: 4, ...style });
}

/** The edges of an output's bounds, and the area between them. An estimate's are dashed. */
export function band(lower: XY[], upper: XY[], isRigorous: boolean): Series[] {
  const colour = isRigorous ? COLOURS.rigorous : COLOURS.estimate;
  const edge = { borderWidth: 1, borderDash: isRigorous ? [] : [4, 3] };
  return [
    curve(lower, colour, { ...edge, label: 'lower' }),
    curve(upper, colour, { ...edge, label: 'upper', fill: '-1', backgroundColor: `${colour}33` }),
  ];
}

export function Plot({ label, x, y, series }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useRef<Chart<'line', XY[]>>(null);
  useEffect(() => {
    chart.current = new Chart(canvas.current!, {
      type: 'line',
      data: { datasets: [] },
      options: options(x, y),
    });
    return () => chart.current?.destroy();
  }, []);
  useEffect(() => {
    chart.current!.data.datasets = series;
    chart.current!.options = options(x, y);
    chart.current!.update();
  }, [JSON.stringify([x, y, series])]);
  return (
    <div class="plot">
      <canvas ref={canvas} role="img" aria-label={label} />
    </div>
  );
}

function options(x: Axis, y: Axis): ChartOptions<'line'> {
  return {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'nearest', intersect: false },
    scales: { x: scale(x), y: scale(y) },
    plugins: {
      tooltip: {
        displayColors: false,
        callbacks: {
          title: ([{ raw }]) => `${x.title} = ${formatNumber((raw as XY).x, 6)}`,
          label: ({ raw, dataset }) =>
            `${dataset.label ?? y.title} = ${formatNumber((raw as XY).y, 8)}`,
        },
      },
    },
  };
}

type Scale = NonNullable<ChartOptions<'line'>['scales']>[string];

function scale({ title, scale, min, max, integer }: Axis): Scale {
  const isLog = scale === 'log';
  const label = (
    tick: number | string,
    _index: number,
    ticks: { value: number }[],
  ): string | null => {
    const hasDecades = isLog && ticks.at(-1)!.value > 20 * ticks[0].value;
    const isDecade = Number(tick).toExponential(6).startsWith('1.000000');
    return hasDecades && !isDecade ? null : formatNumber(Number(tick), 10);
  };
  const common = {
    min,
    max,
    title: { display: true, text: title, padding: 0 },
    grid: { color: '#edf0f3', tickLength: 4 },
    border: { color: '#d5dbe1' },
    ticks: {
      callback: label,
      includeBounds: false,
      maxRotation: 0,
      maxTicksLimit: 6,
      precision: integer ? 0 : undefined,
    },
  };
  return isLog ? { type: 'logarithmic', ...common } : { type: 'linear', ...common };
}
