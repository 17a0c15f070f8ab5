import type { SimulateAnswer } from '@ritz/model';
import { withUnit } from '@ritz/model/units';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatBound, formatNumber, tidy, titleWithUnit } from '../numbers.ts';
import { BoundedValue, GuaranteeBadge, MeshNote } from '../parts/bounds.tsx';
import { Choice } from '../parts/controls.tsx';
import { Panel } from '../parts/panel.tsx';
import { band, COLOURS, curve, Plot, type XY } from '../parts/plot.tsx';

/** One output in time, with the band of its bounds. */
export function SeriesPanel({
  answer,
  busy,
}: {
  answer: SimulateAnswer;
  busy: boolean;
}): JSX.Element {
  const { times, outputs, guarantee } = answer;
  const [name, choose] = useState(Object.keys(outputs)[0]);
  if (name === undefined) return <></>;
  const { values, bounds, stepError, meshError, unit } = outputs[name];
  const widest = bounds.reduce<number>((a, b) => Math.max(a, b ?? 0), 0);
  const [value, bound] = [values.at(-1) ?? null, bounds.at(-1) ?? 0];
  const line = (side: number): XY[] =>
    times.map((x, k) => ({ x, y: (values[k] ?? NaN) + side * (bounds[k] ?? 0) }));
  const tools = (
    <>
      <GuaranteeBadge guarantee={guarantee} />
      <Choice label="Output" options={Object.keys(outputs)} value={name} onChange={choose} />
    </>
  );
  return (
    <Panel title="In time" class="series" tools={tools} busy={busy}>
      <Plot
        label={`${name} in time, with the band of its bounds`}
        x={{ title: 'time', min: times[0], max: times.at(-1) }}
        y={{ title: titleWithUnit(name, unit) }}
        series={[curve(line(0), COLOURS.ink), ...band(line(-1), line(1), guarantee === 'rigorous')]}
      />
      <p class="note">
        It ends{' '}
        {value === null ? (
          'without a value'
        ) : (
          <>
            at <BoundedValue of={{ value, bound, meshError }} unit={unit} />
          </>
        )}
        . The band is at most ± {withUnit(tidy(formatBound(widest)), unit)}. The length of the steps
        costs about {withUnit(formatNumber(stepError, 2), unit)} more.
      </p>
      <MeshNote of={outputs[name]} unit={unit} />
    </Panel>
  );
}
