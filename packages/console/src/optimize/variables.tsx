import type { ModelSummary, Point } from '@ritz/model';
import type { JSX } from 'preact';
import { formatNumber } from '../numbers.ts';
import { NumberBox } from '../parts/controls.tsx';
import { Headings } from '../parts/headings.tsx';
import { defaultStart, type Form, type Variable } from './request.ts';

export interface FormProps {
  readonly model: ModelSummary;
  readonly point: Point;
  readonly form: Form;
  change(changes: Partial<Form>): void;
}

export function Variables({ model, point, form: { variables }, change }: FormProps): JSX.Element {
  return (
    <table class="variables">
      <Headings columns={['Parameter', 'Min', 'Max', 'Start', 'Fixed', 'For all']} />
      <tbody>
        {model.parameters.map((range) => {
          const { name, min, max, unit, description } = range;
          const row = variables[name];
          const edit = (changes: Partial<Variable>): void =>
            change({ variables: { ...variables, [name]: { ...row, ...changes } } });
          const defaults = { min, max, start: defaultStart(row, point[name]) };
          return (
            <tr key={name}>
              <th scope="row" title={description}>
                {name} <span class="unit">{unit}</span>
              </th>
              {(['min', 'max', 'start'] as const).map((key) => (
                <td key={key}>
                  <NumberBox
                    label={`${name}, ${key}`}
                    placeholder={formatNumber(defaults[key])}
                    disabled={key === 'start' ? row.isUncertain : row.isFixed}
                    range={range}
                    value={row[key]}
                    onChange={(text) => edit({ [key]: text })}
                  />
                </td>
              ))}
              <td>
                <input
                  type="checkbox"
                  aria-label={`${name}, fixed`}
                  checked={row.isFixed}
                  onChange={({ currentTarget }) =>
                    edit({ isFixed: currentTarget.checked, isUncertain: false })
                  }
                />
              </td>
              <td>
                <input
                  type="checkbox"
                  aria-label={`${name}, for all`}
                  checked={row.isUncertain}
                  onChange={({ currentTarget }) =>
                    edit({ isUncertain: currentTarget.checked, isFixed: false })
                  }
                />
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
