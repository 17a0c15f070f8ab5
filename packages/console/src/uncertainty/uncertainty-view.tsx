import type { Parameter } from '@ritz/expression';
import type { UncertaintyAnswer } from '@ritz/model';
import type { JSX } from 'preact';
import { axisTitle } from '../numbers.ts';
import { Choice, NumberField, Toggle } from '../parts/controls.tsx';
import { StudyLayout } from '../parts/study-layout.tsx';
import type { ModelViewProps } from '../use-design.ts';
import { useStored } from '../use-stored.ts';
import { formFor, KINDS, toRequest, usualNumbers, type Entry, type Form } from './request.ts';
import { Statistics } from './statistics.tsx';

export function UncertaintyView({ model, point }: ModelViewProps): JSX.Element {
  const [draft, setDraft] = useStored<Form>(`uncertainty.${model.name}`);
  const form = formFor(model, draft);
  const change = (changes: Partial<Form>): void => setDraft({ ...form, ...changes });
  const count = (key: 'samples' | 'seed', label: string, usual: string): JSX.Element => (
    <NumberField
      {...{ label, placeholder: usual, value: form[key] }}
      onChange={(text) => change({ [key]: text })}
    />
  );

  return (
    <StudyLayout
      model={model.id}
      query="uncertainty"
      request={toRequest(model, form, point)}
      action="Sample"
      hint="Give each uncertain parameter a distribution, and press Sample."
      result={(answer: UncertaintyAnswer) => <Statistics answer={answer} />}
    >
      {model.parameters.map((parameter) => (
        <DistributionFields
          key={parameter.name}
          {...{ parameter, value: point[parameter.name], entry: form.entries[parameter.name] }}
          title={axisTitle(model, parameter.name)}
          onChange={(entry) => change({ entries: { ...form.entries, [parameter.name]: entry } })}
        />
      ))}
      <fieldset>
        <legend>Events, one on each line</legend>
        <textarea
          aria-label="Events"
          rows={2}
          spellcheck={false}
          placeholder={`${model.outputs.at(0) ?? model.parameters[0].name} >= 85`}
          value={form.events}
          onInput={({ currentTarget }) => change({ events: currentTarget.value })}
        />
      </fieldset>
      <div class="row options">
        {count('samples', 'Samples', '10000')}
        {count('seed', 'Seed', '1')}
        <Toggle label="Sobol indices" value={form.sobol} onChange={(sobol) => change({ sobol })} />
      </div>
    </StudyLayout>
  );
}

function DistributionFields(props: {
  parameter: Parameter;
  title: string;
  value: number;
  entry: Entry;
  onChange(entry: Entry): void;
}): JSX.Element {
  const { parameter, entry, onChange } = props;
  const { kind, numbers } = entry;
  return (
    <fieldset>
      <legend>{props.title}</legend>
      <div class="row options distribution">
        <Choice
          label={`${parameter.name}, distribution`}
          options={KINDS}
          value={kind}
          onChange={(chosen) => onChange({ numbers, kind: chosen })}
        />
        {Object.entries(usualNumbers(kind, parameter, props.value)).map(([key, usual]) => (
          <NumberField
            key={key}
            caption={key}
            label={`${parameter.name}, ${key}`}
            placeholder={String(usual)}
            value={numbers[key] ?? ''}
            onChange={(text) => onChange({ kind, numbers: { ...numbers, [key]: text } })}
          />
        ))}
      </div>
    </fieldset>
  );
}
