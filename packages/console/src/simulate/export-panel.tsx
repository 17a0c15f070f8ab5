import type { ModelSummary, Point } from '@ritz/model';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Panel } from '../parts/panel.tsx';
import { Failure } from '../parts/states.tsx';
import { useServer } from '../server.ts';

export function ExportPanel({
  model,
  constants,
}: {
  model: ModelSummary;
  constants: Point;
}): JSX.Element {
  const { client } = useServer();
  const [error, setError] = useState<Error>();
  // A plain link could not carry the key.
  const download = async (): Promise<void> => {
    setError(undefined);
    const bytes = await client.exportFmu(model.id, { parameters: constants });
    const href = URL.createObjectURL(new Blob([bytes as BlobPart]));
    Object.assign(document.createElement('a'), { href, download: `${model.name}.fmu` }).click();
    setTimeout(() => URL.revokeObjectURL(href));
  };
  const tools = (
    <button type="button" onClick={() => void download().catch(setError)}>
      Download FMU
    </button>
  );
  return (
    <Panel title="Export" tools={tools}>
      {error && <Failure error={error} />}
      <p class="note">
        Signals that only drive the load become its inputs. Any other is held at the centre of its
        range.
      </p>
    </Panel>
  );
}
