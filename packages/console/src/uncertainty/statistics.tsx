import { clamp } from '@ritz/expression';
import type { OutputStatistics, Statistic, UncertaintyAnswer } from '@ritz/model';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import {
  formatBound,
  formatCount,
  formatInterval,
  formatNumber,
  titleWithUnit,
} from '../numbers.ts';
import { GuaranteeBadge } from '../parts/bounds.tsx';
import { Choice } from '../parts/controls.tsx';
import { EstimateTable, formatEstimate } from '../parts/estimates.tsx';
import { Panel } from '../parts/panel.tsx';
import { COLOURS, curve, Plot } from '../parts/plot.tsx';
import { Warnings } from '../parts/warnings.tsx';

export function Statistics({ answer }: { answer: UncertaintyAnswer }): JSX.Element {
  const { outputs, events, unanswered = {}, samples, truncated, guarantee } = answer;
  const names = Object.keys(outputs);
  const [name, choose] = useState(names.at(0));
  const eventRows = Object.entries(events).map(([event, own]) => [
    event,
    formatNumber(own.probability, 3),
    formatInterval(own),
  ]);
  const left = Object.entries(unanswered).map((pair) => pair.join(' is left out: '));
  const tools = (
    <>
      <GuaranteeBadge guarantee={guarantee} />
      {name && <Choice label="Output" options={names} value={name} onChange={choose} />}
    </>
  );
  return (
    <Panel title="Result" class={`result ${guarantee}`} tools={tools}>
      <p role="status">
        From {formatCount(samples)} samples. The probability outside the box is{' '}
        {formatNumber(truncated, 2)}.
      </p>
      <Warnings warnings={[...answer.warnings, ...left]} />
      {eventRows.length > 0 && (
        <EstimateTable columns={['Event', 'Probability', '95% interval']} rows={eventRows} />
      )}
      {name && <OutputFigures name={name} statistics={outputs[name]} />}
    </Panel>
  );
}

function OutputFigures(props: { name: string; statistics: OutputStatistics }): JSX.Element {
  const { mean, sd, quantiles, histogram, sobol, meshError, unit } = props.statistics;
  const title = titleWithUnit(props.name, unit);
  const { edges, shares } = histogram;
  const bars = shares.flatMap((y, k) => [
    { x: edges[k], y: 0 },
    { x: edges[k], y },
    { x: edges[k + 1], y },
    { x: edges[k + 1], y: 0 },
  ]);
  const style = { fill: 'origin', borderWidth: 1, backgroundColor: `${COLOURS.accent}55` };
  const row = (label: string, { value, standardError, bound }: Statistic): string[] => [
    label,
    formatEstimate(value, Math.max(standardError, bound)),
    formatNumber(standardError, 2),
    formatBound(bound),
  ];
  return (
    <>
      <div class="pair">
        <Plot
          label={`A histogram of ${props.name}`}
          x={{ title }}
          y={{ title: 'share of the samples', min: 0 }}
          series={[curve(bars, COLOURS.accent, style)]}
        />
        {sobol && <SobolBars sobol={sobol} />}
      </div>
      <EstimateTable
        columns={[title, 'Value', 'Sampling error', 'Model bound']}
        rows={[
          row('Mean', mean),
          row('Standard deviation', sd),
          ...Object.entries(quantiles).map(([level, own]) => row(`Quantile ${level}`, own)),
        ]}
      />
      {meshError !== undefined && (
        <p class="note">The mesh costs about {formatNumber(meshError, 2)} more.</p>
      )}
    </>
  );
}

function SobolBars({ sobol }: { sobol: NonNullable<OutputStatistics['sobol']> }): JSX.Element {
  const bar = (kind: string, { value, standardError, bound }: Statistic): JSX.Element => (
    <dd class={kind}>
      <span class="track">
        <span style={{ width: `${100 * clamp(value, 0, 1)}%` }} />
      </span>
      <span>
        {value.toFixed(3)} ± {(2 * standardError + bound).toFixed(3)} {kind}
      </span>
    </dd>
  );
  const ranked = Object.entries(sobol).sort(([, a], [, b]) => b.total.value - a.total.value);
  return (
    <figure class="sobol">
      <figcaption>Share of the variance: alone (first), and with others (total)</figcaption>
      <dl>
        {ranked.map(([name, { first, total }]) => (
          <div key={name}>
            <dt>{name}</dt>
            {bar('first', first)}
            {bar('total', total)}
          </div>
        ))}
      </dl>
    </figure>
  );
}
