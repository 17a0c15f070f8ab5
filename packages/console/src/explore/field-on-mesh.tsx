import type { FieldArrays } from '@ritz/model';
import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { ColourBar } from '../field/colour-bar.tsx';
import {
  componentOf,
  isTensor,
  isVector,
  paintField,
  TENSOR_COMPONENTS,
  type Painting,
} from '../field/paint-field.ts';
import { inSpace } from '../field/surface.ts';
import { Viewport } from '../field/viewport.tsx';
import { isMode, movingField, type Setting } from './use-field.ts';

interface Props {
  readonly stage: NonNullable<Setting['stage']>;
  readonly reply: FieldArrays;
  readonly name: string;
  /** The one to show, if the field is a tensor. */
  readonly component: string;
  readonly showsArrows?: boolean;
  readonly deforms?: boolean;
  readonly swings: boolean;
  readonly showsBound: boolean;
  readonly showsMesh: boolean;
  readonly holdsScale: boolean;
}

export function FieldOnMesh(props: Props): JSX.Element {
  const { stage, reply, component, showsArrows, deforms, showsBound, showsMesh, holdsScale } =
    props;
  const { dimension } = stage.mesh;
  const own = reply.fields[props.name];
  const part = showsBound ? 'bound' : isTensor(own) ? component : undefined;
  const name = part ? `${props.name}.${part}` : props.name;
  const moving = movingField(props.name);
  const before = useRef<{ name: string; painting: Painting }>(null);
  const painting = useMemo(() => {
    const held = holdsScale && before.current?.name === name ? before.current.painting : undefined;
    const by = deforms ? reply.fields[moving] : undefined;
    const shown = isTensor(own) ? componentOf(own, TENSOR_COMPONENTS.indexOf(component)) : own;
    return paintField(stage, inSpace(reply.mesh!.points, dimension), {
      colours: showsBound ? { ...own, components: 1, values: own.bounds! } : shown,
      arrows: showsArrows ? Object.values(reply.fields).find(isVector) : undefined,
      deformation: by && { by, isMode: isMode(moving), factor: held?.factor },
      range: held?.range,
      showsMesh,
    });
  }, [reply, component, showsArrows, deforms, showsBound, showsMesh, holdsScale]);
  before.current = { name, painting };
  const { factor } = painting;
  return (
    <>
      <Viewport
        label={`The field ${name} on the ${factor ? 'deformed ' : ''}shape`}
        dimension={dimension}
        picture={painting.picture}
        frame={stage.frame}
        swings={props.swings}
      />
      <ColourBar title={!part && isVector(own) ? `|${name}|` : name} painting={painting} />
      {factor && <p class="note deformation">{scaleNote(factor, isMode(moving))}</p>}
    </>
  );
}

function scaleNote(factor: number, ofMode: boolean): string {
  if (ofMode) return 'A mode has no size of its own, and its motion is slowed down.';
  if (factor === 1) return 'Displacements are drawn at their true size.';
  return `Displacements are drawn ${factor.toLocaleString('en')} times their true size.`;
}
