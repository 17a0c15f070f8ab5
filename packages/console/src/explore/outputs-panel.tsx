import { RitzError } from '@ritz/client';
import type {
  Guarantee,
  ModelSummary,
  OutputDerivatives,
  OutputValue,
  Query,
  SolveAnswer,
} from '@ritz/model';
import { describePlace } from '@ritz/model/place';
import { unitOf, unitOfSlope } from '@ritz/model/units';
import type { JSX } from 'preact';
import { formatInterval, tidy } from '../numbers.ts';
import { BoundedValue, GuaranteeBadge, GuaranteeNote, MeshNote } from '../parts/bounds.tsx';
import { Panel } from '../parts/panel.tsx';
import { Failure, Loading } from '../parts/states.tsx';
import { useServer } from '../server.ts';
import { useAnswer } from '../use-answer.ts';

const GRADIENT_DIGITS = 8;
const LEADS: Record<Guarantee, string> = { rigorous: 'guaranteed in', estimate: 'estimated in' };

export function OutputsPanel({ model, query }: { model: ModelSummary; query: Query }): JSX.Element {
  const { client } = useServer();
  const ask = (query: Query): Promise<SolveAnswer & { noGradient?: string }> =>
    client.gradient(model.id, query).catch(async (error: unknown) => {
      if (!(error instanceof RitzError && error.status === 422)) throw error;
      // A coefficient such as sqrt(k) has a value where it has no derivative.
      return { ...(await client.solve(model.id, query)), noGradient: error.message };
    });
  const { last, error, pending, retry } = useAnswer(ask, query);
  const guarantee = last?.value.guarantee ?? model.guarantee;

  return (
    <Panel
      title="Outputs"
      class={`outputs ${guarantee}`}
      busy={pending}
      tools={<GuaranteeBadge guarantee={guarantee} />}
    >
      {error && <Failure error={error} retry={retry} />}
      {!error && !last && <Loading what="the outputs" />}
      {last && model.outputs.length === 0 && <p class="state">This model has no outputs.</p>}
      {last && (
        <ul>
          {Object.entries(last.value.outputs).map(([name, output]) => (
            <Output key={name} {...{ model, name, output, guarantee }} />
          ))}
        </ul>
      )}
      {Object.entries(last?.value.unanswered ?? {}).map(([name, reason]) => (
        <p key={name} class="note">
          No answer for {name}: {reason}.
        </p>
      ))}
      {last?.value.noGradient && <p class="note">No gradient here: {last.value.noGradient}</p>}
      <GuaranteeNote guarantee={guarantee} />
    </Panel>
  );
}

function Output(props: {
  model: ModelSummary;
  name: string;
  output: OutputValue & Partial<OutputDerivatives>;
  guarantee: Guarantee;
}): JSX.Element {
  const { model, name, output, guarantee } = props;
  const place = describePlace(output);
  const description = model.outputDetails?.[name]?.description;
  return (
    <li class="output" aria-label={name}>
      <div class="headline">
        <h3>{name}</h3>
        <BoundedValue of={output} unit={output.unit} />
      </div>
      {description && <p class="note">{description}</p>}
      <p class="interval">
        {LEADS[guarantee]} <code>{tidy(formatInterval(output))}</code> {output.unit}
        {place && ` ${tidy(place)}`}
      </p>
      <MeshNote of={output} unit={output.unit} />
      <dl class="gradient">
        {Object.entries(output.gradient ?? {}).map(([parameter, slope]) => (
          <div key={parameter}>
            <dt>∂/∂{parameter}</dt>
            <dd>
              <BoundedValue
                of={slope}
                digits={GRADIENT_DIGITS}
                unit={unitOfSlope(output.unit, unitOf(model, parameter))}
              />
            </dd>
          </div>
        ))}
      </dl>
    </li>
  );
}
