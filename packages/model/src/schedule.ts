import type { Schedule } from './surrogate.ts';

/** Every parameter's value in step k. */
export function pointInStep({ values }: Pick<Schedule, 'values'>, k: number): number[] {
  return values.map((own) => (typeof own === 'number' ? own : own[k]));
}
