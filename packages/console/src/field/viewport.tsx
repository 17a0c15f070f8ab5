import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Failure } from '../parts/states.tsx';
import { boxAroundPicture, type Box, type Picture } from './picture.ts';
import { FieldScene } from './scene.ts';

const HINTS = { 2: 'Drag to move, scroll to zoom', 3: 'Drag to turn, scroll to zoom' };
const NO_WEBGL = { message: 'This browser has no WebGL 2, which the picture needs.' };

interface Props {
  readonly label: string;
  readonly dimension: 2 | 3;
  readonly picture: Picture;
  /** What to keep in view. It grows if a picture needs that, but does not follow each shape. */
  readonly frame: Box;
  /** Whether a deformed shape moves to and fro. */
  readonly swings?: boolean;
}

export function Viewport({ label, dimension, picture, frame, swings = false }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const scene = useRef<FieldScene>(null);
  const grown = useRef(frame);
  const [lacksWebGl, setLacksWebGl] = useState(false);

  useLayoutEffect(() => {
    const options: WebGLContextAttributes = { antialias: hasGpu(), depth: dimension === 3 };
    const context = canvas.current!.getContext('webgl2', options);
    if (context) scene.current = new FieldScene(canvas.current!, context, dimension);
    else setLacksWebGl(true);
    return () => scene.current?.dispose();
  }, []);
  useLayoutEffect(() => {
    grown.current = frame;
  }, [frame]);
  useLayoutEffect(() => {
    grown.current = boxAroundPicture(picture, swings, grown.current);
    scene.current?.draw(picture, grown.current, swings);
  }, [picture, frame, swings]);

  if (lacksWebGl) return <Failure error={NO_WEBGL} />;
  return (
    <div class="viewport">
      <canvas
        ref={canvas}
        role="img"
        tabIndex={0}
        aria-label={`${label}. The arrow keys move it, + and - zoom, and 0 resets the view.`}
        onKeyDown={(event) => {
          const isBrowsers = event.ctrlKey || event.metaKey || event.altKey;
          if (!isBrowsers && scene.current?.press(event)) event.preventDefault();
        }}
        onDblClick={() => scene.current?.reset()}
      />
      <p class="hint">{HINTS[dimension]}</p>
    </div>
  );
}

/** Smoothing the edges doubles the time that software takes to draw. */
function hasGpu(): boolean {
  const probe = document.createElement('canvas').getContext('webgl2');
  const info = probe?.getExtension('WEBGL_debug_renderer_info');
  const name = String(info && probe?.getParameter(info.UNMASKED_RENDERER_WEBGL));
  probe?.getExtension('WEBGL_lose_context')?.loseContext();
  return !/swiftshader|llvmpipe|software|basic render/i.test(name);
}
