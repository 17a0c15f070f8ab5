// The kinds of model that this release trains.
import type { Problem } from '@ritz/problem';
import { modal } from './modal/reductor.ts';
import { nonlinear } from './nonlinear/reductor.ts';
import type { Reductor } from './reductor.ts';
import { steady } from './steady/reductor.ts';
import { transient } from './transient/reductor.ts';

export const REDUCTORS = new Map<string, Reductor>([
  ['steady', steady],
  ['transient', transient],
  ['modal', modal],
  ['nonlinear', nonlinear],
]);

export function reductorOf({ kind = 'steady' }: Problem): Reductor & { kind: string } {
  return { ...REDUCTORS.get(kind)!, kind };
}
