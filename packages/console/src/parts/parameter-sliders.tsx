import { toUnit, type Parameter } from '@ritz/expression';
import type { Point } from '@ritz/model';
import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { formatNumber } from '../numbers.ts';
import { isFree, STEPS, valueAt } from '../point.ts';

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
  const { name, min, max, scale } = parameter;
  const id = useId();
  // Text stays as typed while it is on its way to being a number in the range.
  const [typed, setTyped] = useState<string>();
  const isInRange = (text: string): boolean => text !== '' && +text >= min && +text <= max;
  const isWrong = typed !== undefined && !isInRange(typed);

  return (
    <div class="slider">
      <label for={id}>{name}</label>
      <input
        type="number"
        step="any"
        aria-label={`${name}, as a number`}
        aria-invalid={isWrong}
        disabled={!isFree(parameter)}
        value={typed ?? String(value)}
        onInput={({ currentTarget: { value: text } }) => {
          setTyped(text);
          if (isInRange(text)) onChange(Number(text));
        }}
        onBlur={() => setTyped(undefined)}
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
          {scale === 'log' && <span>log scale</span>}
          <span>{formatNumber(max)}</span>
        </p>
      )}
    </div>
  );
}
