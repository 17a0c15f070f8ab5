import type { Job } from '@ritz/client';
import type { ModelSummary } from '@ritz/model';
import { labelsOf, withUnit } from '@ritz/model/units';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { axisTitle, formatCount, formatNumber, formatTime } from '../numbers.ts';
import { NumberBox } from '../parts/controls.tsx';
import { Panel } from '../parts/panel.tsx';
import { Failure } from '../parts/states.tsx';
import { Warnings } from '../parts/warnings.tsx';
import { linkTo } from '../route.ts';
import { saveAs } from '../save.ts';
import { useServer } from '../server.ts';
import { useAction } from '../use-action.ts';

export function ModelPanel({
  model,
  onDeleted,
}: {
  model: ModelSummary;
  onDeleted(): void;
}): JSX.Element {
  const { client } = useServer();
  const { id, name, training, withoutSource } = model;
  const { run, pending, error } = useAction();
  const [tolerance, setTolerance] = useState('');
  const action = (label: string, act: () => Promise<unknown>): JSX.Element => (
    <button type="button" disabled={pending} onClick={() => run(act)}>
      {label}
    </button>
  );
  const download = async (source: boolean): Promise<void> =>
    saveAs(
      `${name}${source ? '' : '-without-source'}.ritz`,
      await client.exportModel(id, { source }),
    );
  const follow = (job: Job): string => (location.hash = linkTo({ view: 'jobs', model: job.id }));
  const remove = async (): Promise<void> => {
    if (!confirm(`Delete ${name} of ${formatTime(model.createdAt)}? That cannot be undone.`))
      return;
    await client.deleteModel(id);
    onDeleted();
    location.hash = linkTo({ view: 'catalog' });
  };
  const line = (variable: string, text: string): JSX.Element => (
    <div key={variable}>
      {text} <span class="note">{labelsOf(model, variable).description}</span>
    </div>
  );
  const facts = {
    Id: id,
    Size: `${model.size}, for ${formatCount(model.unknowns)} unknowns`,
    ...(model.cells > 1 && { Cells: String(model.cells) }),
    Training: `${formatNumber(training.seconds, 2)} s; tolerance ${training.tolerance} ${training.converged ? 'met' : 'not met'}`,
    Parameters: model.parameters.map(({ name, min, max, unit }) =>
      line(name, withUnit(`${name} from ${formatNumber(min)} to ${formatNumber(max)}`, unit)),
    ),
    Outputs: model.outputs.map((output) => line(output, axisTitle(model, output))),
    ...(withoutSource && {
      Source: 'Left out: it has no fields, and cannot be verified or retrained',
    }),
  };

  const explore = (
    <a class="button primary" href={linkTo({ view: 'models', model: id })}>
      Explore {name}
    </a>
  );
  return (
    <Panel title="Model details" tools={explore}>
      {model.description && <p>{model.description}</p>}
      <table class="listing">
        <tbody>
          {Object.entries(facts).map(([label, text]) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              <td>{text}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <Warnings warnings={training.warnings} />
      {error && <Failure error={error} />}
      <div class="row wrapping">
        {action('Download', () => download(true))}
        {!withoutSource && action('Download without source', () => download(false))}
        {!withoutSource && action('Verify', () => client.verify(id).then(follow))}
        {action('Delete', remove)}
      </div>
      {!withoutSource && (
        <div class="row wrapping">
          {action('Retrain', () =>
            client
              .retrain(id, { training: { tolerance: tolerance ? Number(tolerance) : undefined } })
              .then(follow),
          )}
          to a tolerance of
          <NumberBox
            label="Tolerance"
            placeholder={training.tolerance.toExponential()}
            value={tolerance}
            onChange={setTolerance}
          />
          <a href={linkTo({ view: 'train', model: id })}>Edit its document</a>
        </div>
      )}
    </Panel>
  );
}
