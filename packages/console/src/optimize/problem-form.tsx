import type { ModelSummary, Point } from '@ritz/model';
import type { JSX } from 'preact';
import { formatNumber } from '../numbers.ts';
import { Choice, NumberBox, Toggle } from '../parts/controls.tsx';
import { defaultStart, type Constraint, type Form, type Variable } from './request.ts';

const METHODS = [
  'auto',
  'gradient',
  'line-search',
  'dfp',
  'bfgs',
  'newton',
  'interior-point',
] as const;

interface Props {
  readonly model: ModelSummary;
  readonly point: Point;
  readonly form: Form;
  change(changes: Partial<Form>): void;
}

export function ProblemFields(props: Props): JSX.Element {
  const { model, form, change } = props;
  const names = [...model.outputs, ...model.parameters.map(({ name }) => name)];
  return (
    <>
      <div class="row">
        <Choice
          label="Goal"
          options={['minimize', 'maximize'] as const}
          value={form.sense}
          onChange={(sense) => change({ sense })}
        />
        <Formula
          label="Objective"
          value={form.objective}
          onChange={(objective) => change({ objective })}
        />
      </div>
      <p class="note">
        Any expression of <code>{names.join(', ')}</code>.
      </p>
      <Constraints {...props} />
      <Variables {...props} />
      <div class="row options">
        <label>
          Method
          <Choice
            label="Method"
            options={METHODS}
            value={form.method}
            onChange={(method) => change({ method })}
          />
        </label>
        <label>
          Starts
          <NumberBox
            label="Starts"
            placeholder="1"
            value={form.starts}
            onChange={(starts) => change({ starts })}
          />
        </label>
      </div>
      <div class="row options">
        <Toggle
          label="Prove the best"
          value={form.global}
          onChange={(global) => change({ global })}
        />
        {form.global && (
          <label>
            Gap
            <NumberBox
              label="Gap"
              placeholder="0.0001"
              value={form.gap}
              onChange={(gap) => change({ gap })}
            />
          </label>
        )}
      </div>
    </>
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

function Constraints({ model, form: { constraints }, change }: Props): JSX.Element {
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

function Variables({ model, point, form: { variables }, change }: Props): JSX.Element {
  return (
    <table class="variables">
      <thead>
        <tr>
          {['Parameter', 'Min', 'Max', 'Start', 'Fixed'].map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {model.parameters.map((range) => {
          const { name, min, max, unit, description } = range;
          const row = variables[name];
          const edit = (changes: Partial<Variable>): void =>
            change({ variables: { ...variables, [name]: { ...row, ...changes } } });
          const defaults = { min, max, start: defaultStart(row, point[name]) };
          return (
            <tr key={name}>
              <th scope="row" title={description}>
                {name} <span class="unit">{unit}</span>
              </th>
              {(['min', 'max', 'start'] as const).map((key) => (
                <td key={key}>
                  <NumberBox
                    label={`${name}, ${key}`}
                    placeholder={formatNumber(defaults[key])}
                    disabled={row.isFixed && key !== 'start'}
                    range={range}
                    value={row[key]}
                    onChange={(text) => edit({ [key]: text })}
                  />
                </td>
              ))}
              <td>
                <input
                  type="checkbox"
                  aria-label={`${name}, fixed`}
                  checked={row.isFixed}
                  onChange={({ currentTarget }) => edit({ isFixed: currentTarget.checked })}
                />
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
