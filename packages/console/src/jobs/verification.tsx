import type { VerificationReport } from '@ritz/client';
import { withUnit } from '@ritz/model/units';
import type { JSX } from 'preact';
import { formatBound, formatNumber, tidy } from '../numbers.ts';

interface Reading {
  readonly error: number;
  readonly bound: number;
  readonly unit?: string;
}

/** For the state and each output, the error that came nearest to its bound. */
export function Verification({ report }: { report: VerificationReport }): JSX.Element {
  const { points, run, withinBounds } = report;
  const readings = [
    ...points.flatMap(({ state, outputs }) =>
      Object.entries<Reading>({ 'the state': state, ...outputs }),
    ),
    ...Object.entries<Reading>(run?.outputs ?? {}).map(
      ([name, own]) => [`${name}, in time`, own] as const,
    ),
  ];
  const nearest = new Map<string, Reading>();
  for (const [name, own] of readings) {
    const other = nearest.get(name);
    if (!other || own.error * other.bound > other.error * own.bound) nearest.set(name, own);
  }
  return (
    <>
      <p class={withinBounds ? '' : 'wrong'}>
        {withinBounds ? 'Every error is within its bound' : 'An error exceeds its bound'}, at{' '}
        {points.length} {points.length === 1 ? 'point' : 'points'}
        {run && ` and in a run of ${run.steps} steps`}.
      </p>
      <table class="listing">
        <caption>Where each error is nearest to its bound</caption>
        <tbody>
          {[...nearest].map(([name, { error, bound, unit }]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td class={error > bound ? 'wrong' : ''}>
                error {withUnit(formatNumber(error, 2), unit)}
              </td>
              <td>bound {withUnit(tidy(formatBound(bound)), unit)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
