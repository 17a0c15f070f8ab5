import type { CalibrateAnswer } from '@ritz/model';
import { decodeText } from '@ritz/text';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { axisTitle } from '../numbers.ts';
import { FileButton, NumberBox, NumberField, Toggle } from '../parts/controls.tsx';
import { Failure } from '../parts/states.tsx';
import { StudyLayout } from '../parts/study-layout.tsx';
import { useAction } from '../use-action.ts';
import type { ModelViewProps } from '../use-design.ts';
import { useStored } from '../use-stored.ts';
import { FitPanels } from './fit-panels.tsx';
import { EMPTY_FORM, readForm, type Form } from './request.ts';

export function CalibrateView({ model, point }: ModelViewProps): JSX.Element {
  const [form = EMPTY_FORM, setForm] = useStored<Form>(`calibrate.${model.name}`);
  const change = (changes: Partial<Form>): void => setForm({ ...form, ...changes });
  const { open, read, request, call } = useMemo(() => readForm(model, form, point), [form, point]);
  const upload = useAction();
  const take = async (file: File): Promise<void> =>
    change({ table: decodeText(new Uint8Array(await file.arrayBuffer()), file.name) });
  const box = (
    key: 'values' | 'noise',
    name: string,
    label: string,
    usual: string,
  ): JSX.Element => (
    <NumberBox
      {...{ label, placeholder: usual, value: form[key][name] ?? '' }}
      onChange={(text) => change({ [key]: { ...form[key], [name]: text } })}
    />
  );
  const example = [model.time ? 'time' : [], model.parameters.at(-1)?.name, model.outputs.at(0)];

  return (
    <StudyLayout
      {...{ model: model.id, query: 'calibrate', request, call }}
      action="Fit"
      hint="Give a table of readings, tick the parameters to fit, and press Fit."
      result={(answer: CalibrateAnswer) => <FitPanels answer={answer} />}
    >
      <textarea
        aria-label="Readings as CSV"
        rows={6}
        spellcheck={false}
        placeholder={example.flat().join()}
        value={form.table}
        onInput={({ currentTarget }) => change({ table: currentTarget.value })}
      />
      <div class="row wrapping">
        <FileButton label="Upload readings" onFiles={([file]) => upload.run(() => take(file))} />
        <input
          class="formula"
          type="text"
          aria-label="Columns to ignore"
          placeholder="Columns to ignore"
          value={form.ignore}
          onInput={({ currentTarget }) => change({ ignore: currentTarget.value })}
        />
      </div>
      {upload.error && <Failure error={upload.error} />}
      <p class="note">
        A column for each output that you read, and each parameter that you varied. A row is a
        steady state{model.time && ', or with a time column the end of a step'}.
      </p>
      <fieldset>
        <legend>Parameters that have no column</legend>
        {open.map((name) => {
          const isUnknown = form.unknown.includes(name);
          const others = form.unknown.filter((own) => own !== name);
          return (
            <div class="row named" key={name}>
              <span>{axisTitle(model, name)}</span>
              <Toggle
                label={`Fit ${name}`}
                value={isUnknown}
                onChange={(ticked) => change({ unknown: ticked ? [...others, name] : others })}
              />
              {!isUnknown && box('values', name, `${name}, value`, String(point[name]))}
            </div>
          );
        })}
      </fieldset>
      {read.length > 0 && (
        <fieldset>
          <legend>Noise: the standard deviation of a reading</legend>
          {read.map((name) => (
            <div class="row named" key={name}>
              <span>{axisTitle(model, name)}</span>
              {box('noise', name, `${name}, noise`, 'estimate')}
            </div>
          ))}
        </fieldset>
      )}
      {model.time && (
        <div class="row options">
          <NumberField
            label="Substeps"
            placeholder="1"
            value={form.substeps}
            onChange={(substeps) => change({ substeps })}
          />
          <Toggle
            label="Start steady"
            value={form.settled}
            onChange={(settled) => change({ settled })}
          />
        </div>
      )}
    </StudyLayout>
  );
}
