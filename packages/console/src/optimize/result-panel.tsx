import type { OptimizeAnswer, OptimizeRequest, Point } from '@ritz/model';
import type { JSX } from 'preact';
import { formatBound, formatCount, formatInterval, formatNumber } from '../numbers.ts';
import { BoundedValue, GuaranteeBadge } from '../parts/bounds.tsx';
import { Panel } from '../parts/panel.tsx';
import { linkTo } from '../route.ts';

const STATUSES: Record<OptimizeAnswer['status'], string> = {
  converged: 'Converged',
  infeasible: 'Found no feasible point',
  'iteration-limit': 'Stopped at the iteration limit',
  'time-limit': 'Stopped at the time limit',
};

export function ResultPanel(props: {
  request: OptimizeRequest;
  answer: OptimizeAnswer;
}): JSX.Element {
  const { request, answer } = props;
  const { status, guarantee, certificate, constraints, minima } = answer;
  const jump = (point: Point): string => linkTo({ view: 'models', model: answer.model, point });

  return (
    <Panel
      title="Result"
      class={`result ${guarantee}`}
      tools={<GuaranteeBadge guarantee={guarantee} />}
    >
      <div class="row apart">
        <p role="status">
          <strong class={status === 'converged' ? '' : 'wrong'}>{STATUSES[status]}</strong> after{' '}
          {formatCount(answer.iterations)} iterations of {answer.method}.
        </p>
        <a class="button primary" href={jump(answer.parameters)}>
          Show this design
        </a>
      </div>
      {answer.infeasibleReason && <p class="failure">{answer.infeasibleReason}</p>}
      <div class="output headline">
        <h3>{request.minimize ?? request.maximize}</h3>
        <BoundedValue of={answer.objective} />
      </div>
      <table class="readings">
        <tbody>
          {Object.entries(answer.parameters).map(([name, value]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td colSpan={2}>{formatNumber(value, 8)}</td>
            </tr>
          ))}
          {constraints.map((row, k) => (
            <tr key={k}>
              <th scope="row">
                {[row.min, row.expression, row.max]
                  .filter((part) => part !== undefined)
                  .join(' ≤ ')}
              </th>
              <td>{formatInterval(row)}</td>
              <td class={row.satisfied ? 'verdict' : 'verdict wrong'}>
                {row.satisfied ? (row.active ? 'met, active' : 'met') : 'not met'}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="note">
        {constraints.length > 0 &&
          answer.feasible &&
          guarantee === 'rigorous' &&
          'The constraints hold by the bounds, so for the full model too. '}
        {certificate
          ? `A local optimum of the full model is within ${formatBound(certificate.distance)} ` +
            'of this point, if the Hessian varies no more than its samples show.'
          : `No certificate of distance: ${answer.certificateReason}`}
      </p>
      {minima.length > 1 && (
        <table class="readings">
          <caption>Local optima, best first</caption>
          <tbody>
            {minima.map(({ parameters, objective }, k) => (
              <tr key={k}>
                <th scope="row">
                  <a href={jump(parameters)}>
                    {Object.entries(parameters)
                      .map(([name, value]) => `${name} = ${formatNumber(value)}`)
                      .join(', ')}
                  </a>
                </th>
                <td>
                  <BoundedValue of={objective} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Panel>
  );
}
