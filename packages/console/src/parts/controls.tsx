import type { Parameter } from '@ritz/expression';
import type { JSX } from 'preact';
import { nudge } from '../numbers.ts';
import { nextStop } from '../point.ts';

interface Control<Value> {
  readonly label: string;
  readonly value: Value;
  onChange(value: Value): void;
}

export function Choice<Value extends string>(
  props: Control<Value> & { options: readonly Value[] },
): JSX.Element {
  return (
    <select
      aria-label={props.label}
      value={props.value}
      onChange={({ currentTarget }) => {
        const chosen = currentTarget.value as Value;
        // It shows the choice only if that is taken.
        currentTarget.value = props.value;
        props.onChange(chosen);
      }}
    >
      {props.options.map((option) => (
        <option key={option} value={option}>
          {option}
        </option>
      ))}
    </select>
  );
}

export function Toggle({ label, value, onChange }: Control<boolean>): JSX.Element {
  return (
    <label class="toggle">
      <input
        type="checkbox"
        checked={value}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
      {label}
    </label>
  );
}

/** In place of a number box's own steps, which are of 1 whatever the number. */
export function onArrows(event: KeyboardEvent, step: (direction: number) => void): void {
  if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
  event.preventDefault();
  step(event.key === 'ArrowUp' ? 1 : -1);
}

/** Its value is the text as typed. The browser refuses to submit a form if that is no number. */
export function NumberBox(
  props: Control<string> & { placeholder?: string; disabled?: boolean; range?: Parameter },
): JSX.Element {
  const { range } = props;
  const from =
    props.value || (Number.isFinite(Number(props.placeholder)) ? props.placeholder! : '0');
  return (
    <input
      type="number"
      step="any"
      aria-label={props.label}
      placeholder={props.placeholder}
      disabled={props.disabled}
      value={props.value}
      onInput={({ currentTarget }) => props.onChange(currentTarget.value)}
      onKeyDown={(event) =>
        onArrows(event, (direction) =>
          props.onChange(
            range ? String(nextStop(range, Number(from), direction)) : nudge(from, direction),
          ),
        )
      }
    />
  );
}

/** A number box after its label, or after a shorter `caption`. */
export function NumberField({
  caption,
  ...box
}: Parameters<typeof NumberBox>[0] & { caption?: string }): JSX.Element {
  return (
    <label>
      {caption ?? box.label}
      <NumberBox {...box} />
    </label>
  );
}

/** A button that opens the browser's chooser of files. */
export function FileButton(props: {
  label: string;
  title?: string;
  onFiles(files: File[]): void;
}): JSX.Element {
  return (
    <label class="button" title={props.title}>
      {props.label}
      <input
        class="unseen"
        type="file"
        multiple
        onChange={({ currentTarget }) => {
          props.onFiles([...(currentTarget.files ?? [])]);
          // So that the same file, once mended, counts as a change.
          currentTarget.value = '';
        }}
      />
    </label>
  );
}
