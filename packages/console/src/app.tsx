import type { ModelSummary, Point } from '@ritz/model';
import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Masthead } from './masthead.tsx';
import { ModelsView } from './models/models-view.tsx';
import { NoModels } from './models/no-models.tsx';
import { OptimizeView } from './optimize/optimize-view.tsx';
import { Empty, Failure, Loading } from './parts/states.tsx';
import { pointInBox } from './point.ts';
import { linkTo, useRoute, VIEWS, type Route, type View } from './route.ts';
import { useServer } from './server.ts';
import { SimulateView } from './simulate/simulate-view.tsx';
import { useAnswer } from './use-answer.ts';

/** Browsers limit how often a page may change its address. */
const ADDRESS_MILLISECONDS = 300;

export function App({ forgetKey }: { forgetKey(): void }): JSX.Element {
  const { client, needsKey } = useServer();
  const route = useRoute();
  const { view } = route;
  const listing = useAnswer(() => client.listModels(), { with: route.model });
  const models = listing.last?.value;
  const model = useModel(route, models ?? []);
  const [point, setPoint] = usePoint(route, model);

  // A view that has been opened stays, hidden, and so keeps what was typed into it.
  const opened = useRef(new Set<View>()).current.add(view);
  const title = view === 'train' || !model ? VIEWS[view] : model.name;
  useEffect(() => void (document.title = `${title} · Ritz`), [title]);

  const inPlaceOfModel = (): JSX.Element => {
    if (listing.error) return <Failure error={listing.error} retry={listing.retry} />;
    if (models?.length === 0) return <NoModels reload={listing.retry} />;
    if (listing.pending) return <Loading what="the models" />;
    return (
      <Empty title="No such model">
        <p>This server has no model “{route.model}”. Choose another above.</p>
      </Empty>
    );
  };

  return (
    <>
      <Masthead>
        <nav aria-label="Views">
          {(Object.keys(VIEWS) as View[])
            .filter((to) => to !== 'simulate' || model?.time)
            .map((to) => (
              <a
                key={to}
                href={linkTo({ view: to, model: to === 'train' ? undefined : model?.id })}
                aria-current={to === view ? 'page' : undefined}
              >
                {VIEWS[to]}
              </a>
            ))}
        </nav>
        {view !== 'train' && !!models?.length && <ModelChoice {...{ models, model, view }} />}
        {needsKey && (
          <button type="button" onClick={forgetKey}>
            Forget key
          </button>
        )}
      </Masthead>
      <main>
        {view !== 'train' && !model && inPlaceOfModel()}
        <div hidden={view !== 'models'}>
          {model && opened.has('models') && (
            <ModelsView key={model.id} model={model} point={point} onPoint={setPoint} />
          )}
        </div>
        <div hidden={view !== 'optimize'}>
          {model && opened.has('optimize') && (
            <OptimizeView key={model.id} model={model} point={point} />
          )}
        </div>
        <div hidden={view !== 'simulate'}>
          {model && opened.has('simulate') && (
            <SimulateView key={model.id} model={model} point={point} onPoint={setPoint} />
          )}
        </div>
        <div hidden={view !== 'train'}>
          {opened.has('train') && <LazyTrainView onTrained={listing.retry} />}
        </div>
      </main>
    </>
  );
}

/** The model that the address names; if it names none, the one last shown, or the newest. */
function useModel(route: Route, models: readonly ModelSummary[]): ModelSummary | undefined {
  const shown = useRef<string | undefined>(undefined);
  const find = (ref?: string): ModelSummary | undefined =>
    models.find(({ id, name }) => id === ref || name === ref);
  const model = route.model ? find(route.model) : (find(shown.current) ?? models.at(0));
  shown.current = model?.id ?? shown.current;
  return model;
}

/** The parameter point of each model. A link sets it, and the address follows it. */
function usePoint(route: Route, model?: ModelSummary): [Point, (point: Point) => void] {
  const points = useRef(new Map<string | undefined, Point>()).current;
  const [moves, setMoves] = useState(0);
  const id = model?.id;
  useMemo(() => route.point && points.set(id, route.point), [route, id]);
  const point = useMemo(
    () => pointInBox(model?.parameters ?? [], points.get(id)),
    [route, id, moves],
  );

  useEffect(() => {
    if (route.view !== 'models' || !points.has(id)) return undefined;
    const [from, link] = [location.hash, linkTo({ view: 'models', model: id, point })];
    const timer = setTimeout(() => {
      if (location.hash === from) history.replaceState(null, '', link);
    }, ADDRESS_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [point]);
  const move = (point: Point): void => {
    points.set(id, point);
    setMoves((count) => count + 1);
  };
  return [point, move];
}

function ModelChoice(props: {
  models: readonly ModelSummary[];
  model?: ModelSummary;
  view: View;
}): JSX.Element {
  const { models, model, view } = props;
  const newest = new Map(models.toReversed().map(({ name, id }) => [name, id]));
  return (
    <select
      aria-label="Model"
      value={model?.id ?? ''}
      onChange={({ currentTarget }) =>
        (location.hash = linkTo({ view, model: currentTarget.value }))
      }
    >
      {models.map(({ id, name, createdAt }) => (
        <option key={id} value={id}>
          {newest.get(name) === id ? name : `${name} (${new Date(createdAt).toLocaleString()})`}
        </option>
      ))}
    </select>
  );
}

/** The editor and the document's reader are large, and most visits need neither. */
function LazyTrainView(props: { onTrained(): void }): JSX.Element {
  const { last, error } = useAnswer(() => import('./train/train-view.tsx'), 'train');
  // A browser does not fetch a module again that has failed once.
  if (error) return <Failure error={error} retry={() => location.reload()} />;
  return last ? <last.value.TrainView {...props} /> : <Loading what="the editor" />;
}
