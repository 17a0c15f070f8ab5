import type { CalibrateAnswer } from '@ritz/model';
import { withUnit } from '@ritz/model/units';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount, formatInterval, formatNumber, titleWithUnit } from '../numbers.ts';
import { GuaranteeBadge } from '../parts/bounds.tsx';
import { Choice } from '../parts/controls.tsx';
import { EstimateTable, formatEstimate } from '../parts/estimates.tsx';
import { Panel } from '../parts/panel.tsx';
import { band, COLOURS, curve, dots, Plot, type XY } from '../parts/plot.tsx';
import { Warnings } from '../parts/warnings.tsx';

const ERRORS = { modelError: 'Model error', meshError: 'Mesh error', stepError: 'Step error' };

export function FitPanels({ answer }: { answer: CalibrateAnswer }): JSX.Element {
  const { parameters, correlation, alternatives, chiSquare, degreesOfFreedom, pValue } = answer;
  const names = Object.keys(parameters);
  const errors = (Object.keys(ERRORS) as (keyof typeof ERRORS)[]).filter((key) =>
    names.some((name) => key in parameters[name]),
  );
  const rows = Object.entries(parameters).map(([name, own]) => {
    const { value, sd, modelError, unit } = own;
    if (sd === null) return [name, 'undetermined'];
    return [
      name,
      withUnit(formatEstimate(value, Math.max(sd, modelError!)), unit),
      formatNumber(sd, 2),
      formatInterval(own),
      ...errors.map((key) => formatNumber(own[key]!, 2)),
    ];
  });
  const columns = ['Unknown', 'Value', 'Standard error', '95% interval'];
  return (
    <>
      <Panel title="Result" class="result">
        <p role="status">
          Chi-square is {formatNumber(chiSquare)} on {formatCount(degreesOfFreedom)} degrees of
          freedom{pValue !== null && `, with a p-value of ${formatNumber(pValue, 2)}`}.
        </p>
        <Warnings warnings={answer.warnings} />
        <EstimateTable columns={[...columns, ...errors.map((key) => ERRORS[key])]} rows={rows} />
        {names.length > 1 && (
          <EstimateTable
            columns={['Correlation', ...names]}
            rows={names.map((a) => [a, ...names.map((b) => correlation[a][b].toFixed(3))])}
          />
        )}
        {alternatives.length > 0 && (
          <EstimateTable
            columns={['Alternative', ...names, 'Chi-square']}
            rows={alternatives.map((own, k) =>
              [k + 1, ...names.map((name) => own.parameters[name]), own.chiSquare].map((number) =>
                formatNumber(number),
              ),
            )}
          />
        )}
      </Panel>
      <FitPlots answer={answer} />
    </>
  );
}

/** One output's fit over its readings, and what is left of them. */
function FitPlots({ answer: { outputs, guarantee } }: { answer: CalibrateAnswer }): JSX.Element {
  const [name, choose] = useState(Object.keys(outputs)[0]);
  const { times, observations, readings, values, bounds, residuals, noise, unit } = outputs[name];
  const places = observations.map((observation, k) => times?.[k] ?? observation + 1);
  const line = (y: (k: number) => number): XY[] => places.map((x, k) => ({ x, y: y(k) }));
  const edge = (side: number): XY[] => line((k) => values[k] + side * bounds[k]);
  const x = times ? { title: 'time' } : { title: 'row', integer: true };
  const marks = { pointRadius: readings.length > 100 ? 1.5 : 3 };
  const limit = (side: number): XY[] =>
    [places[0], places.at(-1)!].map((at) => ({ x: at, y: 2 * side * noise }));
  const tools = (
    <>
      <GuaranteeBadge guarantee={guarantee} />
      <Choice label="Output" options={Object.keys(outputs)} value={name} onChange={choose} />
    </>
  );
  return (
    <Panel title="Fit" tools={tools}>
      <div class="pair">
        <Plot
          label={`The fitted ${name}, over its readings`}
          {...{ x, y: { title: titleWithUnit(name, unit) } }}
          series={[
            curve(
              line((k) => values[k]),
              COLOURS.ink,
              { label: 'fit' },
            ),
            dots(
              line((k) => readings[k]),
              COLOURS.accent,
              { ...marks, label: 'reading' },
            ),
            ...band(edge(-1), edge(1), guarantee === 'rigorous'),
          ]}
        />
        <Plot
          label={`The residuals of ${name}`}
          {...{ x, y: { title: 'reading less fit' } }}
          series={[
            dots(
              line((k) => residuals[k]),
              COLOURS.accent,
              marks,
            ),
            ...[-1, 1].map((side) => curve(limit(side), COLOURS.muted, { borderDash: [4, 3] })),
          ]}
        />
      </div>
      <p class="note">
        Dots are readings, and the line is the fit. The dashes are at twice the noise of{' '}
        {withUnit(formatNumber(noise, 2), unit)}: 19 residuals in 20 should lie between them, with
        no pattern.
      </p>
    </Panel>
  );
}
