// Tables of statistical estimates.
import { clamp } from '@ritz/expression';
import { leadingPlace } from '@ritz/model/rounding';
import type { JSX } from 'preact';
import { formatNumber, tidy } from '../numbers.ts';
import { Headings } from './headings.tsx';

/** Down to the second digit of its error. */
export function formatEstimate(value: number, error: number): string {
  const digits = value === 0 || error === 0 ? 12 : leadingPlace(value) - leadingPlace(error) + 2;
  return formatNumber(value, clamp(digits, 1, 12));
}

/** The first of the columns, and of each row's cells, names the row. */
export function EstimateTable(props: {
  columns: readonly string[];
  rows: readonly (readonly string[])[];
}): JSX.Element {
  const { columns, rows } = props;
  return (
    <table class="readings estimates">
      <Headings columns={columns} />
      <tbody>
        {rows.map(([name, ...cells]) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            {cells.map((cell, k) => (
              <td key={k} data-column={columns[k + 1]}>
                {tidy(cell)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
