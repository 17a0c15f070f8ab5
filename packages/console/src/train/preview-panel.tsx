import { fromUnit, type Parameter } from '@ritz/expression';
import type { Point } from '@ritz/model';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { boxAround, type Box } from '../field/picture.ts';
import { Viewport } from '../field/viewport.tsx';
import { formatCount } from '../numbers.ts';
import { Panel } from '../parts/panel.tsx';
import { ParameterSliders } from '../parts/parameter-sliders.tsx';
import { Loading } from '../parts/states.tsx';
import { Warnings } from '../parts/warnings.tsx';
import { pointInBox } from '../point.ts';
import type { Preview } from './check.ts';
import { shapePainter } from './paint-shape.ts';
import type { Check } from './use-check.ts';

export function PreviewPanel({ check }: { check: Check }): JSX.Element {
  const { preview, fault, pending } = check;
  const aside = pending ? 'Checking…' : fault && preview?.shape && 'As it was before the error';
  return (
    <Panel
      title="Geometry"
      class="preview"
      busy={pending}
      tools={<span class="note">{aside}</span>}
    >
      {preview?.shape ? (
        <MovingShape parameters={preview.parameters} shape={preview.shape} />
      ) : pending ? (
        <Loading what="the shape" />
      ) : (
        <p class="state">
          {fault
            ? 'The shape appears once the document has no errors.'
            : 'A problem given as matrices has no geometry to show.'}
        </p>
      )}
    </Panel>
  );
}

function MovingShape(props: {
  parameters: readonly Parameter[];
  shape: NonNullable<Preview['shape']>;
}): JSX.Element {
  const { parameters, shape } = props;
  const { dimension } = shape.mesh;
  const [moved, setMoved] = useState<Point>();
  const point = useMemo(() => pointInBox(parameters, moved), [parameters, moved]);
  const painter = useMemo(() => shapePainter(shape), [shape]);
  const frame = useMemo(
    () =>
      [0, 0.5, 1].reduce<Box | undefined>(
        (box, share) =>
          boxAround(painter.move(parameters.map((range) => fromUnit(range, share))), box),
        undefined,
      )!,
    [painter],
  );
  const picture = useMemo(
    () => painter.paint(painter.move(parameters.map(({ name }) => point[name]))),
    [painter, point],
  );
  return (
    <>
      <Viewport key={dimension} label="The mesh" {...{ dimension, picture, frame }} />
      <ul class="legend" aria-label="Regions and boundaries">
        {painter.legend.map(({ name, colour, isRegion }, k) => (
          <li key={k}>
            <span class={isRegion ? 'swatch' : 'swatch line'} style={{ background: colour }} />
            {name}
          </li>
        ))}
        <li class="note">{formatCount(shape.pieces.length)} cells</li>
      </ul>
      <ParameterSliders parameters={parameters} point={point} onChange={setMoved} />
      <Warnings warnings={shape.warnings} />
    </>
  );
}
