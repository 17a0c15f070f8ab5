import type { SimulateAnswer } from '@ritz/model';
import { columnsAmong } from '@ritz/tables';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Toggle } from '../parts/controls.tsx';
import { CurlBox } from '../parts/curl-box.tsx';
import { Panel } from '../parts/panel.tsx';
import { ParameterSliders } from '../parts/parameter-sliders.tsx';
import { Empty, Failure } from '../parts/states.tsx';
import { useServer } from '../server.ts';
import { useAnswer } from '../use-answer.ts';
import type { ModelViewProps } from '../use-design.ts';
import { useStored } from '../use-stored.ts';
import { ExportPanel } from './export-panel.tsx';
import { Player } from './player.tsx';
import { SeriesPanel } from './series-panel.tsx';
import { SignalsPanel } from './signals-panel.tsx';

const FRAMES = 60;
/** Typing and drawing come in bursts. */
const PAUSE_MILLISECONDS = 150;

export function SimulateView(props: ModelViewProps): JSX.Element {
  if (props.model.time?.signals.length) return <Simulation {...props} />;
  return (
    <Empty title="Nothing to simulate">
      <p>
        This needs a model whose document has “time”, and a parameter that is in neither the shape
        nor the mass.
      </p>
    </Empty>
  );
}

function Simulation({ model, point, move }: ModelViewProps): JSX.Element {
  const { client } = useServer();
  const [table = '', setTable] = useStored<string>(`signals.${model.name}`);
  const [settled, setSettled] = useState(false);
  const columns = columnsAmong(table, Object.keys(point));
  const others = model.parameters.filter(({ name }) => !columns.includes(name));
  const parameters = others.map(({ name }) => `${name}:${point[name]}`).join();
  const query = { parameters, ...(settled && { from: '' }) };
  const { last, error, pending, retry } = useAnswer(
    async (asked: { table: string; query: typeof query }) => {
      const { data } = await client.http.POST('/v1/models/{ref}/simulate', {
        params: { path: { ref: model.id }, query: { ...asked.query, frames: FRAMES } },
        headers: { accept: 'application/json', 'content-type': 'text/csv' },
        body: '',
        bodySerializer: () => asked.table,
      });
      return data as SimulateAnswer;
    },
    table.trim() === '' ? undefined : { table, query },
    PAUSE_MILLISECONDS,
  );
  const path = `v1/models/${model.id}/simulate?${new URLSearchParams(query)}`;
  const start = <Toggle label="Start steady" value={settled} onChange={setSettled} />;

  return (
    <div class="simulate">
      <div class="column">
        <SignalsPanel model={model} table={table} onTable={setTable} tools={start} />
        {others.length > 0 && (
          <Panel title="Constant in time">
            <ParameterSliders
              parameters={others}
              point={point}
              onChange={(point) => move({ point })}
            />
          </Panel>
        )}
        <ExportPanel
          model={model}
          constants={Object.fromEntries(others.map(({ name }) => [name, point[name]]))}
        />
        <CurlBox calls={[{ path, table: 'signals.csv' }]} />
      </div>
      <div class="column">
        {error && <Failure error={error} retry={retry} />}
        {last && <SeriesPanel answer={last.value} busy={pending} />}
        {last && !model.withoutSource && <Player model={model} frames={last.value.frames!} />}
      </div>
    </div>
  );
}
