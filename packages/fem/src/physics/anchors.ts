// The connected parts of a shape, and what holds or joins them.
import { FieldError } from '@ritz/errors';
import { describePlace } from '@ritz/mesh';
import type { Domain } from '../forms/domain.ts';
import type { Prescription } from '../forms/prescribe.ts';
import type { Integral } from '../forms/products.ts';
import { connectedParts, joinedBySides, sharedPoints } from '../space/connected-parts.ts';
import { describeCell } from './names.ts';

/** Names a connected part that has none of these sides or cells, for a message: '' if it is the only part. */
export function partWithout(
  { shape, geometry }: Domain,
  sides: readonly number[],
  cells: readonly number[] = [],
): string | undefined {
  const { dimension } = shape.mesh;
  const parts = connectedParts(shape.mesh);
  const reached = new Set(cells.map((cell) => parts[cell]));
  for (const side of sides) reached.add(parts[Math.floor(side / (dimension + 1))]);
  const loose = parts.findIndex((part) => !reached.has(part));
  if (loose < 0) return undefined;
  if (parts.every((part) => part === parts[0])) return '';
  const place = describePlace(geometry.moveTo(loose).corners.subarray(0, dimension));
  return ` on the separate part of the shape at ${place}, in ${describeCell(shape, loose)}`;
}

/** Refuses a problem in which a constant could be added to the solution on some connected part. */
export function checkAnchored(
  domain: Domain,
  prescriptions: readonly Prescription[],
  absorption: readonly Integral[],
): void {
  const held = prescriptions.flatMap(({ sides }) => sides);
  const absorbing = absorption.flatMap(({ patch }) => patch.cells);
  const where = partWithout(domain, held, absorbing);
  if (where === undefined) return;
  throw new FieldError(
    '',
    ['physics', 'boundaries'],
    `no condition fixes the solution${where}: any constant could be added to it; ` +
      'give a boundary a "value" or, in a diffusion problem, a "transfer"',
  );
}

/** Elements pass heat and force through a shared node, which a real point or edge does not. */
export function pinchWarnings({ shape: { mesh }, sides }: Domain): string[] {
  const { dimension, points } = mesh;
  const [point] = sharedPoints(mesh, joinedBySides(sides.twins, dimension + 1));
  if (point === undefined) return [];
  const place = describePlace(points.subarray(dimension * point, dimension * (point + 1)));
  return [
    `physics: two parts of the shape share only ${dimension === 2 ? 'points' : 'points or edges'}, ` +
      `as at ${place}, so what passes between them depends on the mesh; widen the joint, or part them`,
  ];
}
