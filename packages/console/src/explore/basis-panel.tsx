import type { ModelSummary } from '@ritz/model';
import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { formatCount } from '../numbers.ts';
import { ConvergencePlot } from '../parts/convergence-plot.tsx';
import { Panel } from '../parts/panel.tsx';

interface Props {
  readonly model: ModelSummary;
  readonly size: number;
  onSize(size: number): void;
}

export function BasisPanel({ model, size, onSize }: Props): JSX.Element {
  const { history, tolerance, converged } = model.training;
  const id = useId();
  return (
    <Panel title="Basis" class="basis">
      <div class="slider">
        <label for={id}>Basis size</label>
        <span class="reading">
          {size} of {model.size}
        </span>
        <input
          id={id}
          type="range"
          min={1}
          max={model.size}
          disabled={model.size <= 1}
          value={size}
          onInput={({ currentTarget }) => onSize(currentTarget.valueAsNumber)}
        />
      </div>
      <p class="note">
        It stands in for {formatCount(model.unknowns)} unknowns. Make it smaller, and the bounds
        widen.
        {!converged && ' Training stopped short of its tolerance.'}
      </p>
      <ConvergencePlot history={history} tolerance={tolerance} size={size} />
    </Panel>
  );
}
