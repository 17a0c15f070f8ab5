import type { Parameter } from '@ritz/expression';
import type { ModelSummary, OutputValue, Point } from '@ritz/model';
import { labelsOf } from '@ritz/model/units';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { BoundedValue, GuaranteeBadge } from '../parts/bounds.tsx';
import { ModelChoice } from '../parts/model-choice.tsx';
import { Panel } from '../parts/panel.tsx';
import { ParameterSliders } from '../parts/parameter-sliders.tsx';
import { Failure } from '../parts/states.tsx';
import { pointInBox } from '../point.ts';
import { useServer } from '../server.ts';
import { useAnswer } from '../use-answer.ts';

const COLUMNS = ['This one', 'The other', 'Difference'];

export function ComparePanel({
  model,
  models,
}: {
  model: ModelSummary;
  models: readonly ModelSummary[];
}): JSX.Element {
  const [chosen, choose] = useState<string>();
  const other = models.find(({ id }) => id === chosen);
  const tools = (
    <ModelChoice label="Compare with" models={models} model={other} onChange={choose} />
  );
  return (
    <Panel title="Compare" tools={tools}>
      {other ? (
        <Comparison key={other.id} pair={[model, other]} />
      ) : (
        <p class="note">Choose a model, to see both answer at one point.</p>
      )}
    </Panel>
  );
}

function Comparison({ pair }: { pair: readonly ModelSummary[] }): JSX.Element {
  const { client } = useServer();
  const parameters = sharedBox(pair);
  const apart = parameters.find(({ min, max }) => min > max);
  const [moved, setMoved] = useState<Point>();
  const point = pointInBox(parameters, moved);
  const ask = (point: Point): Promise<Awaited<ReturnType<typeof client.solve>>[]> =>
    Promise.all(
      pair.map(({ id, parameters: own }) =>
        client.solve(id, {
          parameters: Object.fromEntries(own.map(({ name }) => [name, point[name]])),
        }),
      ),
    );
  const { last, error, retry } = useAnswer(ask, apart ? undefined : point);
  if (apart)
    return <p class="note">Their ranges of {apart.name} do not meet, so they share no point.</p>;
  return (
    <>
      <ParameterSliders parameters={parameters} point={point} onChange={setMoved} />
      {error && <Failure error={error} retry={retry} />}
      {last && (
        <table class="listing">
          <thead>
            <tr>
              <td />
              {COLUMNS.map((title, k) => (
                <th key={title} scope="col">
                  {title} {last.value[k] && <GuaranteeBadge guarantee={last.value[k].guarantee} />}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {[...new Set(pair.flatMap(({ outputs }) => outputs))].map((name) => {
              const [a, b] = last.value.map(
                ({ outputs }): OutputValue | undefined => outputs[name],
              );
              return (
                <tr key={name}>
                  <th scope="row" title={labelsOf(pair[0], name).description}>
                    {name}
                  </th>
                  {[a, b, a && b && a.unit === b.unit ? difference(a, b) : undefined].map(
                    (own, k) => (
                      <td key={k} data-column={COLUMNS[k]}>
                        {own && <BoundedValue of={own} digits={8} unit={own.unit} />}
                      </td>
                    ),
                  )}
                </tr>
              );
            })}
          </tbody>
        </table>
      )}
    </>
  );
}

/** Every parameter of either model, over the range that both take. */
function sharedBox(pair: readonly ModelSummary[]): Parameter[] {
  const box = new Map<string, Parameter>();
  for (const own of pair.flatMap(({ parameters }) => parameters)) {
    const first = box.get(own.name) ?? own;
    box.set(own.name, {
      ...first,
      min: Math.max(first.min, own.min),
      max: Math.min(first.max, own.max),
    });
  }
  return [...box.values()];
}

function difference(
  a: OutputValue,
  b: OutputValue,
): { value: number; bound: number; unit?: string } {
  const value = b.value - a.value;
  const bound = a.bound + b.bound;
  return { value, bound: bound + 2 * Number.EPSILON * (Math.abs(value) + bound), unit: a.unit };
}
