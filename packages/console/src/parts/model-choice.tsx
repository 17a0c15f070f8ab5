import type { ModelSummary } from '@ritz/model';
import type { JSX } from 'preact';
import { titleOf } from '../use-catalog.ts';

export function ModelChoice(props: {
  label: string;
  models: readonly ModelSummary[];
  model?: ModelSummary;
  onChange(id: string): void;
}): JSX.Element {
  const { label, models, model, onChange } = props;
  return (
    <select
      aria-label={label}
      value={model?.id ?? ''}
      onChange={({ currentTarget }) => onChange(currentTarget.value)}
    >
      {!model && <option value="">Choose a model</option>}
      {models.map((own) => (
        <option key={own.id} value={own.id}>
          {titleOf(own, models)}
        </option>
      ))}
    </select>
  );
}
