// The table of signals is the one source of a run. Drawing and uploading both write it.
import { clamp, fromUnit, rounded } from '@ritz/expression';
import type { ModelSummary } from '@ritz/model';
import { decodeText } from '@ritz/text';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { formatNumber } from '../numbers.ts';
import { Choice, NumberBox } from '../parts/controls.tsx';
import { Panel } from '../parts/panel.tsx';
import { Failure } from '../parts/states.tsx';
import { useStored } from '../use-stored.ts';
import { SketchPad } from './sketch-pad.tsx';

const STEPS = 100;
/** A jump from a quarter of the range to three quarters. */
const JUMP = Array.from({ length: STEPS }, (_, k) => (k < STEPS / 4 ? 0.25 : 0.75));

/** For each signal that was drawn, its share of its range in each step. */
type Sketches = Readonly<Record<string, readonly number[]>>;

export function SignalsPanel(props: {
  model: ModelSummary;
  table: string;
  onTable(table: string): void;
  tools: ComponentChildren;
}): JSX.Element {
  const { model, table, onTable } = props;
  const { signals, step } = model.time!;
  const [name, choose] = useState(signals[0]);
  const [length = formatNumber(10 * STEPS * step, 6), setLength] = useStored<string>(
    `length.${model.name}`,
  );
  const first = useMemo(() => ({ [name]: JUMP }), []);
  const [sketches = first, setSketches] = useStored<Sketches>(`sketches.${model.name}`);
  const [error, setError] = useState<Error>();
  const { min, max, unit } = model.parameters.find((parameter) => parameter.name === name)!;
  // A plain effect would come a frame late, and replace what was typed meanwhile.
  useLayoutEffect(() => {
    if (Object.keys(sketches).length > 0 && Number(length) > 0)
      onTable(tableOf(model, sketches, Number(length)));
  }, [sketches, length]);

  const write = (text: string): void => {
    setSketches({});
    setError(undefined);
    onTable(text);
  };
  const upload = async (file: File): Promise<void> =>
    write(decodeText(new Uint8Array(await file.arrayBuffer()), file.name));
  const erase = (): void =>
    setSketches(Object.fromEntries(Object.entries(sketches).filter(([own]) => own !== name)));

  return (
    <Panel title="Signals" class="signals" tools={props.tools}>
      <div class="row wrapping">
        Draw <Choice label="Signal" options={signals} value={name} onChange={choose} />
        <span class="unit">{unit}</span> for{' '}
        <NumberBox label="Length of the run" value={length} onChange={setLength} />
        <button
          type="button"
          disabled={!(name in sketches) || Object.keys(sketches).length < 2}
          onClick={erase}
        >
          Erase
        </button>
      </div>
      <SketchPad
        label={`${name} in time, from ${min} at the bottom to ${max} at the top`}
        steps={STEPS}
        shares={sketches[name]}
        onChange={(shares) => setSketches({ ...sketches, [name]: shares })}
      />
      <textarea
        aria-label="Signals as CSV"
        rows={6}
        spellcheck={false}
        value={table}
        onInput={({ currentTarget }) => write(currentTarget.value)}
      />
      <input
        type="file"
        aria-label="Upload signals"
        onChange={({ currentTarget: { files } }) =>
          void (files?.[0] && upload(files[0]).catch(setError))
        }
      />
      {error && <Failure error={error} />}
      <p class="note">
        The first row is the start. Each later row holds for the step that ends at its time.
      </p>
    </Panel>
  );
}

function tableOf({ parameters }: ModelSummary, sketches: Sketches, length: number): string {
  const drawn = parameters.filter(({ name }) => name in sketches);
  const rows = Array.from({ length: STEPS + 1 }, (_, k) => [
    rounded((k * length) / STEPS, 12),
    ...drawn.map((own) => {
      const value = rounded(fromUnit(own, sketches[own.name][Math.max(0, k - 1)]), 5);
      return clamp(value, own.min, own.max);
    }),
  ]);
  return [['time', ...drawn.map(({ name }) => name)], ...rows]
    .map((cells) => cells.join())
    .join('\n');
}
