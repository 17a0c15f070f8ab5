import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { isTensor, TENSOR_COMPONENTS } from '../field/paint-field.ts';
import { formatBound, formatNumber, tidy } from '../numbers.ts';
import { Choice, Toggle } from '../parts/controls.tsx';
import { Panel } from '../parts/panel.tsx';
import { COLOURS, curve, Plot } from '../parts/plot.tsx';
import { Failure, Loading } from '../parts/states.tsx';
import { FieldOnMesh } from './field-on-mesh.tsx';
import { isMode, type FieldState } from './use-field.ts';

/** A plot is no more pixels wide than this. */
const COLUMNS = 1000;

export function FieldPanel({ field }: { field: FieldState }): JSX.Element {
  const { setting, names, answer, showsArrows, deforms } = field;
  const { stage } = setting.last?.value ?? {};
  const [showsMesh, showMesh] = useState(false);
  const [wantsBound, showBound] = useState(false);
  const [holdsScale, holdScale] = useState(false);
  const [wantsMotion, move] = useState(() => !matchMedia('(prefers-reduced-motion)').matches);
  const [component, chooseComponent] = useState(TENSOR_COMPONENTS[0]);
  const failed = [setting, answer].find(({ error }) => error);
  const reply = answer.last?.value;
  const name = answer.last?.query.fields?.[0] ?? '';
  const bounds = reply?.fields[name]?.bounds;
  const showsBound = wantsBound && bounds !== undefined;
  const canSwing = deforms === true && isMode(name);

  const tools = stage && (
    <>
      {showsArrows !== undefined && (
        <Toggle label="Arrows" value={showsArrows} onChange={field.showArrows} />
      )}
      {deforms !== undefined && <Toggle label="Deformed" value={deforms} onChange={field.deform} />}
      {canSwing && <Toggle label="Motion" value={wantsMotion} onChange={move} />}
      {bounds && <Toggle label="Bound" value={wantsBound} onChange={showBound} />}
      <Toggle label="Mesh" value={showsMesh} onChange={showMesh} />
      <Toggle label="Hold scale" value={holdsScale} onChange={holdScale} />
      {names.length > 1 && (
        <Choice label="Field shown" options={names} value={field.name!} onChange={field.choose} />
      )}
      {reply && isTensor(reply.fields[name]) && (
        <Choice
          label="Component"
          options={TENSOR_COMPONENTS}
          value={component}
          onChange={chooseComponent}
        />
      )}
    </>
  );
  return (
    <Panel title="Field" class="field" tools={tools} busy={setting.pending || answer.pending}>
      {failed && <Failure error={failed.error!} retry={failed.retry} />}
      {!failed && !reply && <Loading what="the field" />}
      {reply && stage && (
        <FieldOnMesh
          {...{ stage, reply, name, component, showsArrows, deforms }}
          {...{ showsBound, showsMesh, holdsScale }}
          swings={canSwing && wantsMotion}
        />
      )}
      {reply && !stage && <ByUnknown name={name} values={reply.fields[name].values} />}
      {reply && (
        <p class="note">
          Its norm is {formatNumber(reply.fields[name].norm)}, and that of its error{' '}
          {reply.guarantee === 'rigorous' ? 'at most' : 'estimated at under'}{' '}
          {tidy(formatBound(reply.fields[name].normBound))}.
          {bounds && ` No value's bound is over ${tidy(formatBound(largest(bounds)))}.`}
          {!stage && ' A model trained from matrices has no mesh to show it on.'}
        </p>
      )}
    </Panel>
  );
}

function largest(values: ArrayLike<number>): number {
  let most = 0;
  for (let k = 0; k < values.length; k++) most = Math.max(most, values[k]);
  return most;
}

/** The least and the greatest value in each run of unknowns, so that no peak is lost. */
function ByUnknown({ name, values }: { name: string; values: ArrayLike<number> }): JSX.Element {
  const line = useMemo(() => {
    const run = Math.ceil(values.length / COLUMNS);
    const kept = new Set<number>();
    for (let start = 0; start < values.length; start += run) {
      let [low, high] = [start, start];
      for (let k = start; k < Math.min(start + run, values.length); k++) {
        if (values[k] < values[low]) low = k;
        if (values[k] > values[high]) high = k;
      }
      kept.add(Math.min(low, high)).add(Math.max(low, high));
    }
    return [...kept].map((k) => ({ x: k + 1, y: values[k] }));
  }, [values]);
  return (
    <Plot
      label={`The ${name}, in the order of the unknowns`}
      x={{ title: 'unknown', min: 1, max: values.length, integer: true }}
      y={{ title: name }}
      series={[curve(line, COLOURS.accent, { borderWidth: 1 })]}
    />
  );
}
