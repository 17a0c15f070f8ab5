import type { ModelSummary, SimulateAnswer } from '@ritz/model';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { FieldPanel } from '../explore/field-panel.tsx';
import { useField } from '../explore/use-field.ts';
import { formatNumber } from '../numbers.ts';

const FRAME_MILLISECONDS = 80;

/** The field at one of a run's frames, or at each in turn. */
export function Player({
  model,
  frames,
}: {
  model: ModelSummary;
  frames: NonNullable<SimulateAnswer['frames']>;
}): JSX.Element {
  const [chosen, choose] = useState(Infinity);
  const [plays, play] = useState(false);
  const last = frames.length - 1;
  const index = Math.min(chosen, last);
  const field = useField(model, { state: frames[index].state });
  useEffect(() => {
    if (!plays || field.answer.pending) return undefined;
    const timer = setTimeout(
      () => (index < last ? choose(index + 1) : play(false)),
      FRAME_MILLISECONDS,
    );
    return () => clearTimeout(timer);
  }, [plays, index, field.answer.pending]);
  const toggle = (): void => {
    if (!plays && index === last) choose(0);
    play(!plays);
  };
  return (
    <>
      <div class="row player">
        <button type="button" onClick={toggle}>
          {plays ? 'Pause' : 'Play'}
        </button>
        <input
          type="range"
          aria-label="Time"
          max={last}
          value={index}
          onInput={({ currentTarget }) => choose(currentTarget.valueAsNumber)}
        />
        <output>time {formatNumber(frames[index].time, 12)}</output>
      </div>
      <FieldPanel field={field} />
    </>
  );
}
