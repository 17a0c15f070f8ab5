import type { JSX } from 'preact';

/** The head of a table. */
export function Headings({ columns }: { columns: readonly string[] }): JSX.Element {
  return (
    <thead>
      <tr>
        {columns.map((title, k) => (
          <th key={k} scope="col">
            {title}
          </th>
        ))}
      </tr>
    </thead>
  );
}
