import type { ModelSummary, OptimizeAnswer, OptimizeRequest, Point } from '@ritz/model';
import { labelsOf, unitOf, withUnit } from '@ritz/model/units';
import type { JSX } from 'preact';
import { formatBound, formatCount, formatInterval, formatPoint, tidy } from '../numbers.ts';
import { BoundedValue, GuaranteeBadge, MeshNote } from '../parts/bounds.tsx';
import { Panel } from '../parts/panel.tsx';
import { Warnings } from '../parts/warnings.tsx';
import { linkTo } from '../route.ts';
import { inPageWords } from '../wording.ts';

const STATUSES: Record<OptimizeAnswer['status'], string> = {
  converged: 'Converged',
  infeasible: 'Found no feasible point',
  'iteration-limit': 'Stopped at the iteration limit',
  'time-limit': 'Stopped at the time limit',
};

export function ResultPanel(props: {
  model: ModelSummary;
  request: OptimizeRequest;
  answer: OptimizeAnswer;
}): JSX.Element {
  const { model, request, answer } = props;
  const objective = (request.minimize ?? request.maximize)!;
  const unit = unitOf(model, objective.trim());
  // Every digit: an optimum lies on its constraints, so a rounded one may break them.
  const exactly = (name: string, value: number): string =>
    withUnit(String(value), unitOf(model, name));
  const { status, guarantee, certificate, constraints, minima } = answer;
  const reasons = [answer.optimumReason, answer.forAllReason].filter((own) => own !== undefined);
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
      <Warnings warnings={answer.warning ? [inPageWords({ message: answer.warning })] : []} />
      <div class="output headline">
        <h3>{objective}</h3>
        <BoundedValue of={answer.objective} unit={unit} />
      </div>
      <MeshNote of={answer.objective} unit={unit} />
      {answer.optimum && (
        <p class="optimum">
          The full model’s best objective is proved to be{' '}
          {withUnit(describeRange(answer.optimum), unit)}.
        </p>
      )}
      <Warnings warnings={reasons.map((message) => inPageWords({ message }))} />
      <table class="readings">
        <tbody>
          {Object.entries(answer.parameters).map(([name, value]) => (
            <tr key={name}>
              <th scope="row" title={labelsOf(model, name).description}>
                {name}
              </th>
              <td colSpan={2}>
                {exactly(name, value)}
                {Object.hasOwn(request.forAll ?? {}, name) && ', in the worst case'}
              </td>
            </tr>
          ))}
          {constraints.map((row, k) => (
            <tr key={k}>
              <th scope="row">
                {[row.min, row.expression, row.max]
                  .filter((part) => part !== undefined)
                  .join(' ≤ ')}
              </th>
              <td>{withUnit(tidy(formatInterval(row)), unitOf(model, row.expression))}</td>
              <td class={row.satisfied ? 'verdict' : 'verdict wrong'}>
                {row.satisfied ? (row.active ? 'met, active' : 'met') : 'not met'}
                {row.worstAt && `; worst at ${formatPoint(row.worstAt)}`}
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
        {answer.forAllProved &&
          'The bounds are proved for every value of the uncertain parameters. '}
        {certificate
          ? `A local optimum of the full model is within ${tidy(formatBound(certificate.distance))} ` +
            'of this point, if the Hessian varies no more than its samples show.'
          : `No certificate of distance: ${inPageWords({ message: answer.certificateReason! })}`}
      </p>
      {minima.length > 1 && (
        <table class="readings">
          <caption>Local optima, best first</caption>
          <tbody>
            {minima.map(({ parameters, objective: own }, k) => (
              <tr key={k}>
                <th scope="row">
                  <a href={jump(parameters)}>
                    {Object.entries(parameters)
                      .map(([name, value]) => `${name} = ${exactly(name, value)}`)
                      .join(', ')}
                  </a>
                </th>
                <td>
                  <BoundedValue of={own} unit={unit} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Panel>
  );
}

/** An end that has no bound is the largest double. */
function describeRange({ lower, upper }: { lower: number; upper: number }): string {
  if (lower === -Number.MAX_VALUE) return `at most ${upper}`;
  if (upper === Number.MAX_VALUE) return `at least ${lower}`;
  return `in ${tidy(formatInterval({ lower, upper }))}`;
}
