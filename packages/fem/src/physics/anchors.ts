import { FieldError, quote } from '@ritz/errors';
import { describePlace } from '@ritz/mesh';
import type { Domain } from '../forms/domain.ts';
import type { Prescription } from '../forms/prescribe.ts';
import type { Integral } from '../forms/products.ts';
import { connectedParts } from '../space/connected-parts.ts';

/** Refuses a problem in which a constant could be added to the solution on some connected part. */
export function checkAnchored(
  { shape, geometry }: Domain,
  prescriptions: readonly Prescription[],
  absorption: readonly Integral[],
): void {
  const { dimension, regions } = shape.mesh;
  const parts = connectedParts(shape.mesh);
  const anchored = new Set<number>();
  for (const { sides } of prescriptions) {
    for (const side of sides) anchored.add(parts[Math.floor(side / (dimension + 1))]);
  }
  for (const { patch } of absorption) for (const cell of patch.cells) anchored.add(parts[cell]);
  const loose = parts.findIndex((part) => !anchored.has(part));
  if (loose < 0) return;
  const region = [...regions].find(([, cells]) => cells.includes(loose))?.[0];
  const place = describePlace(geometry.moveTo(loose).corners.subarray(0, dimension));
  const where =
    anchored.size === 0
      ? ''
      : ` on the separate part of the shape at ${place}${region ? `, in ${quote(region)}` : ''}`;
  throw new FieldError(
    '',
    ['physics', 'boundaries'],
    `no condition fixes the solution${where}: any constant could be added to it; ` +
      'give a boundary a "value" or, in a diffusion problem, a "transfer"',
  );
}
