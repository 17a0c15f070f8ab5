import type { JSX } from 'preact';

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
      onChange={({ currentTarget }) => props.onChange(currentTarget.value as Value)}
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

/** Its value is the text as typed. The browser refuses to submit a form if that is no number. */
export function NumberBox(
  props: Control<string> & { placeholder?: string; disabled?: boolean },
): JSX.Element {
  return (
    <input
      type="number"
      step="any"
      aria-label={props.label}
      placeholder={props.placeholder}
      disabled={props.disabled}
      value={props.value}
      onInput={({ currentTarget }) => props.onChange(currentTarget.value)}
    />
  );
}
