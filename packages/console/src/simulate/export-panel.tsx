import type { ModelSummary, Point } from '@ritz/model';
import type { JSX } from 'preact';
import { Panel } from '../parts/panel.tsx';
import { Failure } from '../parts/states.tsx';
import { saveAs } from '../save.ts';
import { useServer } from '../server.ts';
import { useAction } from '../use-action.ts';

export function ExportPanel({
  model,
  constants,
}: {
  model: ModelSummary;
  constants: Point;
}): JSX.Element {
  const { client } = useServer();
  const { run, error } = useAction();
  const download = async (): Promise<void> =>
    saveAs(`${model.name}.fmu`, await client.exportFmu(model.id, { parameters: constants }));
  const tools = (
    <button type="button" onClick={() => run(download)}>
      Download FMU
    </button>
  );
  return (
    <Panel title="Export" tools={tools}>
      {error && <Failure error={error} />}
      <p class="note">
        Signals that only drive the load become its inputs. Any other is held at its default, or at
        the centre of its range.
      </p>
    </Panel>
  );
}
