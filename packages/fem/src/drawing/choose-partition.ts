import { FieldError } from '@ritz/input';
import type { DrawnPoint } from './drawing.ts';
import { gridPartition } from './grid-partition.ts';
import type { Layout } from './layout.ts';
import type { Partition } from './partition.ts';

export function choosePartition(
  layout: Layout,
  guides: readonly DrawnPoint[],
  curveTolerance?: number,
): Partition {
  const grid = guides.length === 0 && curveTolerance === undefined && gridPartition(layout);
  if (grid) return grid;
  throw new FieldError('', ['geometry'], 'does not move by stretching x and y');
}
