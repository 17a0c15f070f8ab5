// One output along one parameter, with the band of its bounds.
import { clamp, fromUnit, type Parameter } from '@ritz/expression';
import type { ModelSummary, Point, Query, SweepAnswer, SweepQuery } from '@ritz/model';
import { withUnit } from '@ritz/model/units';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { axisTitle, formatBound, tidy } from '../numbers.ts';
import { Choice } from '../parts/controls.tsx';
import { Panel } from '../parts/panel.tsx';
import { band, COLOURS, curve, Plot, type XY } from '../parts/plot.tsx';
import { Failure, Loading } from '../parts/states.tsx';
import { isFree } from '../point.ts';
import { useServer } from '../server.ts';
import { useAnswer } from '../use-answer.ts';

const POINTS = 33;
/** The field and the outputs go first. */
const PAUSE_MILLISECONDS = 120;

interface Profile {
  readonly output: string;
  readonly along: Parameter;
  readonly sweep: SweepQuery;
}

interface ChosenProfile extends Profile {
  chooseOutput(name: string): void;
  chooseAlong(name: string): void;
}

/** There is none without an output, and a parameter that can vary. */
export function useProfile(model: ModelSummary, query: Query): ChosenProfile | undefined {
  const [output, chooseOutput] = useState(model.outputs.at(0));
  const [name, chooseAlong] = useState(model.parameters.find(isFree)?.name);
  const along = model.parameters.find((parameter) => parameter.name === name);
  if (output === undefined || along === undefined) return undefined;
  const { parameters, ...options } = query;
  const points = Array.from({ length: POINTS }, (_, k) => ({
    ...parameters,
    [along.name]: fromUnit(along, k / (POINTS - 1)),
  }));
  const sweep = { ...options, outputs: [output], points };
  return { output, along, sweep, chooseOutput, chooseAlong };
}

export function ProfilePanel(props: {
  model: ModelSummary;
  profile: ChosenProfile;
  point: Point;
}): JSX.Element {
  const { model, profile, point } = props;
  const { output, along, sweep } = profile;
  const { client } = useServer();
  const { last, error, pending, retry } = useAnswer(
    (asked: Profile) => client.sweep(model.id, asked.sweep),
    { output, along, sweep },
    PAUSE_MILLISECONDS,
  );
  // A redrawn plot would hold the field up, so its marker follows after the same pause.
  const marked = useAnswer(async (at: Point) => at, point, PAUSE_MILLISECONDS).last?.value ?? point;
  const free = model.parameters.filter(isFree).map(({ name }) => name);
  return (
    <Panel title="Along a parameter" class="profile" busy={pending}>
      <div class="row">
        <Choice
          label="Output"
          options={model.outputs}
          value={output}
          onChange={profile.chooseOutput}
        />
        along
        <Choice label="Along" options={free} value={along.name} onChange={profile.chooseAlong} />
      </div>
      {error && <Failure error={error} retry={retry} />}
      {!error && !last && <Loading what="the curve" />}
      {last && <Band model={model} profile={last.query} answer={last.value} point={marked} />}
    </Panel>
  );
}

function Band(props: {
  model: ModelSummary;
  profile: Profile;
  answer: SweepAnswer;
  point: Point;
}): JSX.Element {
  const { output, along, sweep } = props.profile;
  const { results } = props.answer;
  const values = results.flatMap(({ outputs }) => outputs[output] ?? []);
  if (values.length === 0) return <p class="state">{output} has no answer along this line.</p>;
  const line = (key: 'value' | 'lower' | 'upper'): XY[] =>
    results.map(({ outputs }, k) => ({
      x: sweep.points[k][along.name],
      y: outputs[output]?.[key] ?? NaN,
    }));
  const isRigorous = results.every(({ guarantee }) => guarantee === 'rigorous');
  const widest = Math.max(...values.map(({ bound }) => bound));

  // The axis follows the values. If it followed the band, the band would never seem to close.
  const [low, high] = [Math.min, Math.max].map((pick) => pick(...values.map(({ value }) => value)));
  const span = high - low > 1e-9 * Math.abs(high) ? high - low : Math.abs(high) || 1;
  const room = clamp(widest, 0.15 * span, span);
  const [min, max] = [low - room, high + room];
  const here = [min, max].map((y) => ({ x: props.point[along.name], y }));

  return (
    <>
      <Plot
        label={`${output} along ${along.name}, with the band of its bounds`}
        x={{
          title: axisTitle(props.model, along.name),
          scale: along.scale,
          min: along.min,
          max: along.max,
        }}
        y={{ title: axisTitle(props.model, output), min, max }}
        series={[
          curve(here, COLOURS.accent, { borderWidth: 1 }),
          curve(line('value'), COLOURS.ink),
          ...band(line('lower'), line('upper'), isRigorous),
        ]}
      />
      <p class="note">
        The band is at most ±{' '}
        <span class="widest">{withUnit(tidy(formatBound(widest)), values[0].unit)}</span> at these{' '}
        {POINTS} points.
      </p>
    </>
  );
}
