import type { Datum, Domain, Space } from '@ritz/fem';
import type { Shape } from '@ritz/mesh';
import type { Vibration } from '../affine-system.ts';
import type { ControlRequest } from '../document/read-control.ts';
import type { OutputParts } from '../document/read-outputs.ts';
import type { ShapeContext } from '../geometry/build-shape.ts';

/** What a physics is assembled on, and what is asked of it. */
export interface Setting extends ShapeContext {
  readonly shape: Shape;
  readonly outputs: readonly OutputParts[];
  /** The training's. */
  readonly tolerance: number;
  /** Of interpolated data's quadrature. All assemblies on one shape share them. */
  readonly degrees: Map<string, number>;
  readonly control?: ControlRequest;
  readonly time?: { readonly step: number; readonly initial: Datum };
  /** Present if any output is one. The physics then gives a `vibration`. */
  readonly frequencies?: Vibration['frequencies'];
  /** Takes a space, and the physics' own cut of the shape if it has one. The last call is for the solution's. */
  readonly domainOf: (space: Space, shape?: Shape) => Domain;
}
