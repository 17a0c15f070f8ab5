import type { JSX } from 'preact';
import { Choice, NumberBox, NumberField, Toggle } from '../parts/controls.tsx';
import type { Constraint, Goal } from './request.ts';
import { Variables, type FormProps } from './variables.tsx';

const METHODS = [
  'auto',
  'gradient',
  'line-search',
  'dfp',
  'bfgs',
  'newton',
  'interior-point',
] as const;

export function ProblemFields(props: FormProps): JSX.Element {
  const { model, form, change } = props;
  const { second } = form;
  const names = [...model.outputs, ...model.parameters.map(({ name }) => name)];
  return (
    <>
      <GoalFields labels={['Goal', 'Objective']} goal={form} change={change} />
      {second && (
        <GoalFields
          labels={['Second goal', 'Second objective']}
          goal={second}
          change={(changes) => change({ second: { ...second, ...changes } })}
        />
      )}
      <p class="note">
        Any expression of <code>{names.join(', ')}</code>.
      </p>
      <Toggle
        label="Trade off against a second"
        value={second !== undefined}
        onChange={(isOn) =>
          change({ second: isOn ? { sense: 'minimize', objective: names[1] ?? '' } : undefined })
        }
      />
      <Constraints {...props} />
      <Variables {...props} />
      <div class="row options">
        {second ? (
          <NumberField
            label="Designs"
            placeholder="17"
            value={form.count}
            onChange={(count) => change({ count })}
          />
        ) : (
          <label>
            Method
            <Choice
              label="Method"
              options={METHODS}
              value={form.method}
              onChange={(method) => change({ method })}
            />
          </label>
        )}
        <NumberField
          label="Starts"
          placeholder={second && !form.global ? '4' : '1'}
          value={form.starts}
          onChange={(starts) => change({ starts })}
        />
      </div>
      <div class="row options">
        <Toggle
          label="Prove the best"
          value={form.global}
          onChange={(global) => change({ global })}
        />
        {form.global && (
          <NumberField
            label="Gap"
            placeholder="0.0001"
            value={form.gap}
            onChange={(gap) => change({ gap })}
          />
        )}
      </div>
    </>
  );
}

function GoalFields(props: {
  labels: readonly [sense: string, objective: string];
  goal: Goal;
  change(changes: Partial<Goal>): void;
}): JSX.Element {
  const { labels, goal, change } = props;
  return (
    <div class="row">
      <Choice
        label={labels[0]}
        options={['minimize', 'maximize'] as const}
        value={goal.sense}
        onChange={(sense) => change({ sense })}
      />
      <Formula
        label={labels[1]}
        value={goal.objective}
        onChange={(objective) => change({ objective })}
      />
    </div>
  );
}

function Formula(props: {
  label: string;
  value: string;
  onChange(text: string): void;
}): JSX.Element {
  return (
    <input
      class="formula"
      type="text"
      aria-label={props.label}
      required
      spellcheck={false}
      autoCapitalize="off"
      value={props.value}
      onInput={({ currentTarget }) => props.onChange(currentTarget.value)}
    />
  );
}

function Constraints({ model, form: { constraints }, change }: FormProps): JSX.Element {
  const added = { expression: model.outputs.at(0) ?? '', min: '', max: '' };
  return (
    <fieldset>
      <legend>Subject to</legend>
      {constraints.map((row, k) => {
        const edit = (changes: Partial<Constraint>): void =>
          change({ constraints: constraints.with(k, { ...row, ...changes }) });
        const label = `Constraint ${k + 1}`;
        return (
          <div class="row constraint" key={k}>
            <NumberBox
              label={`${label}, min`}
              placeholder="min"
              value={row.min}
              onChange={(min) => edit({ min })}
            />
            ≤
            <Formula
              label={label}
              value={row.expression}
              onChange={(expression) => edit({ expression })}
            />
            ≤
            <NumberBox
              label={`${label}, max`}
              placeholder="max"
              value={row.max}
              onChange={(max) => edit({ max })}
            />
            <button
              type="button"
              aria-label={`Remove constraint ${k + 1}`}
              onClick={() => change({ constraints: constraints.toSpliced(k, 1) })}
            >
              ×
            </button>
          </div>
        );
      })}
      <button type="button" onClick={() => change({ constraints: [...constraints, added] })}>
        Add a constraint
      </button>
    </fieldset>
  );
}
