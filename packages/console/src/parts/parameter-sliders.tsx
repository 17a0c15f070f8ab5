import { toUnit, type Parameter } from '@ritz/expression';
import type { Point } from '@ritz/model';
import type { JSX } from 'preact';
import { useId, useLayoutEffect, useState } from 'preact/hooks';
import { formatNumber } from '../numbers.ts';
import { isFree, nextStop, STEPS, valueAt } from '../point.ts';
import { useEvent } from '../use-event.ts';
import { onArrows } from './controls.tsx';

interface Props {
  readonly parameters: readonly Parameter[];
  readonly point: Point;
  onChange(point: Point): void;
}

export function ParameterSliders({ parameters, point, onChange }: Props): JSX.Element {
  return (
    <div class="sliders">
      {parameters.map((parameter) => (
        <Slider
          key={parameter.name}
          parameter={parameter}
          value={point[parameter.name]}
          onChange={(value) => onChange({ ...point, [parameter.name]: value })}
        />
      ))}
    </div>
  );
}

function Slider(props: {
  parameter: Parameter;
  value: number;
  onChange(value: number): void;
}): JSX.Element {
  const { parameter, value, onChange } = props;
  const { name, min, max, scale, unit, description } = parameter;
  const id = useId();
  // Text counts once Enter is pressed or the box is left: "1" may be on its way to "15".
  const [typed, setTyped] = useState<string>();
  useLayoutEffect(() => setTyped(undefined), [value]);
  useEvent(window, 'hashchange', () => setTyped(undefined));
  const isInRange = (text: string): boolean => text !== '' && +text >= min && +text <= max;
  const isWrong = typed !== undefined && !isInRange(typed);
  const apply = (): void => {
    if (typed !== undefined && !isWrong) onChange(Number(typed));
    setTyped(undefined);
  };

  return (
    <div class="slider">
      <span>
        <label for={id}>{name}</label> {unit && <span class="unit">{unit}</span>}
      </span>
      <input
        type="number"
        step="any"
        aria-label={`${name}, as a number`}
        aria-invalid={isWrong}
        disabled={!isFree(parameter)}
        value={typed ?? String(value)}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        onKeyDown={(event) => {
          if (event.key === 'Enter' && !isWrong) apply();
          onArrows(event, (direction) =>
            onChange(nextStop(parameter, isWrong ? value : Number(typed ?? value), direction)),
          );
        }}
        onBlur={apply}
      />
      <input
        id={id}
        type="range"
        max={STEPS}
        aria-valuetext={String(value)}
        disabled={!isFree(parameter)}
        value={Math.round(STEPS * toUnit(parameter, value))}
        onInput={({ currentTarget }) => {
          setTyped(undefined);
          onChange(valueAt(parameter, currentTarget.valueAsNumber / STEPS));
        }}
      />
      {isWrong ? (
        <p class="limits wrong" role="alert">
          Give a number from {min} to {max}
        </p>
      ) : (
        <p class="limits">
          <span>{formatNumber(min)}</span>
          <span>{typed !== undefined ? 'Press Enter' : scale === 'log' && 'log scale'}</span>
          <span>{formatNumber(max)}</span>
        </p>
      )}
      {description && <p class="limits">{description}</p>}
    </div>
  );
}
