import { clamp } from '@ritz/expression';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';

/** A curve to draw with the pointer: a height from 0 to 1 for each step. */
export function SketchPad(props: {
  label: string;
  steps: number;
  shares?: readonly number[];
  onChange(shares: number[]): void;
}): JSX.Element {
  const { label, steps, shares } = props;
  const stroke = useRef<{ step: number; share: number; drawn: number[] }>(null);
  const draw = (event: PointerEvent): void => {
    const pad = event.currentTarget as SVGElement;
    const { left, bottom, width, height } = pad.getBoundingClientRect();
    const step = Math.round((steps - 1) * clamp((event.clientX - left) / width, 0, 1));
    const share = clamp((bottom - event.clientY) / height, 0, 1);
    const from = stroke.current ?? {
      step,
      share,
      drawn: shares ?? new Array<number>(steps).fill(share),
    };
    const drawn = from.drawn.map((old, k) => {
      const along = k === step ? 1 : (k - from.step) / (step - from.step);
      return along > 0 && along <= 1 ? from.share + along * (share - from.share) : old;
    });
    pad.setPointerCapture(event.pointerId);
    stroke.current = { step, share, drawn };
    props.onChange(drawn);
  };
  return (
    <svg
      class="sketch"
      role="img"
      aria-label={label}
      viewBox={`0 0 ${steps} 1`}
      preserveAspectRatio="none"
      onPointerDown={draw}
      onPointerMove={(event) => stroke.current && draw(event)}
      onLostPointerCapture={() => (stroke.current = null)}
    >
      <polyline
        points={shares?.map((share, k) => `${k},${1 - share} ${k + 1},${1 - share}`).join(' ')}
      />
    </svg>
  );
}
