import type { ModelSummary, ParetoAnswer, ParetoRequest } from '@ritz/model';
import { unitOf } from '@ritz/model/units';
import type { JSX } from 'preact';
import { axisTitle, formatCount, formatPoint } from '../numbers.ts';
import { BoundedValue, GuaranteeBadge } from '../parts/bounds.tsx';
import { Headings } from '../parts/headings.tsx';
import { Panel } from '../parts/panel.tsx';
import { COLOURS, curve, dots, Plot } from '../parts/plot.tsx';
import { Warnings } from '../parts/warnings.tsx';
import { linkTo } from '../route.ts';
import { inPageWords } from '../wording.ts';

export function FrontPanel(props: {
  model: ModelSummary;
  request: ParetoRequest;
  answer: ParetoAnswer;
}): JSX.Element {
  const { model, request, answer } = props;
  const { front, guarantee, status } = answer;
  const texts = request.objectives.map(({ minimize, maximize }) => (minimize ?? maximize)!.trim());
  const places = front.map(({ objectives: [x, y] }) => ({ x: x.value, y: y.value }));
  // The edge of what the designs reach. A straight line would promise designs between them.
  const steps = places.flatMap((place, k) =>
    k > 0 ? [{ x: place.x, y: places[k - 1].y }, place] : [place],
  );
  const reasons = [answer.optimumReason, answer.forAllReason].filter((own) => own !== undefined);

  return (
    <Panel
      title="Front"
      class={`result ${guarantee}`}
      tools={<GuaranteeBadge guarantee={guarantee} />}
    >
      <p role="status">
        <strong class={status === 'converged' ? '' : 'wrong'}>
          {formatCount(front.length)} {front.length === 1 ? 'design' : 'designs'}
        </strong>
        {status === 'time-limit' && ', found before the time ran out'}.
        {answer.gapMet &&
          ' It is proved that none is beaten in both objectives by more than the gap.'}
      </p>
      {answer.infeasibleReason && <p class="failure">{answer.infeasibleReason}</p>}
      <Warnings warnings={reasons.map((message) => inPageWords({ message }))} />
      {front.length > 0 && (
        <>
          <Plot
            label={`The front: ${texts[1]} against ${texts[0]}`}
            x={{ title: axisTitle(model, texts[0]) }}
            y={{ title: axisTitle(model, texts[1]) }}
            series={[
              dots(places, COLOURS.accent, { clip: false }),
              curve(steps, COLOURS.muted, { pointHitRadius: 0 }),
            ]}
          />
          <table class="readings">
            <Headings columns={['Design', ...texts]} />
            <tbody>
              {front.map(({ parameters, objectives }, k) => (
                <tr key={k}>
                  <th scope="row">
                    <a href={linkTo({ view: 'models', model: answer.model, point: parameters })}>
                      {formatPoint(parameters)}
                    </a>
                  </th>
                  {objectives.map((own, axis) => (
                    <td key={axis}>
                      <BoundedValue of={own} digits={6} unit={unitOf(model, texts[axis])} />
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
          <p class="note">
            A design’s link has all of its digits, since a rounded one may break a constraint.
          </p>
        </>
      )}
    </Panel>
  );
}
