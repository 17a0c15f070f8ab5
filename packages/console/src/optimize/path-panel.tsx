import type { ModelSummary, OptimizeAnswer, OptimizeRequest } from '@ritz/model';
import { unitOf } from '@ritz/model/units';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { axisTitle, titleWithUnit } from '../numbers.ts';
import { Choice } from '../parts/controls.tsx';
import { Panel } from '../parts/panel.tsx';
import { COLOURS, curve, dots, Plot, type Axis, type Series } from '../parts/plot.tsx';
import { isFree } from '../point.ts';

/** No parameter can have this name. */
const OBJECTIVE = 'the objective';

interface Props {
  readonly model: ModelSummary;
  readonly request: OptimizeRequest;
  readonly answer: OptimizeAnswer;
}

type Step = OptimizeAnswer['history'][number];

export function PathPanel({ model, request, answer }: Props): JSX.Element {
  const free = model.parameters.filter(
    (range) => isFree(range) && !(range.name in (request.fixed ?? {})),
  );
  const names = [...free.map(({ name }) => name), OBJECTIVE];
  const [across, chooseAcross] = useState(names[0]);
  const [up, chooseUp] = useState(names[1] ?? OBJECTIVE);
  const { history } = answer;

  const unit = unitOf(model, (request.minimize ?? request.maximize)!.trim());
  const objectiveTitle = titleWithUnit('objective', unit);
  const axis = (title: string): Axis => {
    const range = free.find(({ name }) => name === title);
    return {
      title: title === OBJECTIVE ? objectiveTitle : axisTitle(model, title),
      scale: range?.scale,
      min: range?.min,
      max: range?.max,
    };
  };
  const read = (step: Step, name: string): number =>
    name === OBJECTIVE ? step.objective : step.parameters[name];
  const path = (x: (step: Step, k: number) => number, name: string): Series[] => {
    const places = history.map((step, k) => ({ x: x(step, k), y: read(step, name) }));
    return [
      dots(places.slice(-1), COLOURS.accent, { pointRadius: 5, clip: false }),
      dots(
        places.filter((_, k) => history[k].violation > 0),
        COLOURS.ink,
        {
          pointRadius: 3,
          backgroundColor: '#ffffff',
          clip: false,
        },
      ),
      curve(places, COLOURS.ink, { pointRadius: 2, clip: false }),
    ];
  };
  const objectives = history.map(({ objective }) => objective);
  const least = objectives.reduce((a, b) => Math.min(a, b), Infinity);
  const spansDecades = least > 0 && objectives.some((value) => value > 1000 * least);

  const tools = (
    <>
      <Choice label="Up" options={names} value={up} onChange={chooseUp} />
      against
      <Choice label="Across" options={names} value={across} onChange={chooseAcross} />
    </>
  );
  return (
    <Panel title="Path" class="path" tools={tools}>
      <div class="pair">
        <Plot
          label="The objective at each iteration"
          x={{ title: 'iteration', min: 0, integer: true }}
          y={{ title: objectiveTitle, scale: spansDecades ? 'log' : 'linear' }}
          series={path((_, k) => k, OBJECTIVE)}
        />
        <Plot
          label={`The path of the search: ${up} against ${across}`}
          x={axis(across)}
          y={axis(up)}
          series={path((step) => read(step, across), up)}
        />
      </div>
      <p class="note">
        The search ends at the blue point.
        {history.some(({ violation }) => violation > 0) && ' Hollow points break a constraint.'}
      </p>
    </Panel>
  );
}
