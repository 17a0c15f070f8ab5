import type { ModelSummary } from '@ritz/model';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { CalibrateView } from './calibrate/calibrate-view.tsx';
import { CatalogView } from './catalog/catalog-view.tsx';
import { ExploreView } from './explore/explore-view.tsx';
import { NoModels } from './explore/no-models.tsx';
import { JobsView } from './jobs/jobs-view.tsx';
import { Masthead } from './masthead.tsx';
import { OptimizeView } from './optimize/optimize-view.tsx';
import { ModelChoice } from './parts/model-choice.tsx';
import { Empty, Failure, Loading } from './parts/states.tsx';
import { Waiting } from './parts/waiting.tsx';
import { Warnings } from './parts/warnings.tsx';
import { linkTo, useRoute, VIEWS, type View } from './route.ts';
import { useServer } from './server.ts';
import { SimulateView } from './simulate/simulate-view.tsx';
import { UncertaintyView } from './uncertainty/uncertainty-view.tsx';
import { useAnswer } from './use-answer.ts';
import { useCatalog, type Catalog } from './use-catalog.ts';
import { useDesign } from './use-design.ts';

/** The views of one model. */
const OF_A_MODEL = {
  models: ExploreView,
  optimize: OptimizeView,
  simulate: SimulateView,
  uncertainty: UncertaintyView,
  calibrate: CalibrateView,
};

export function App({ forgetKey }: { forgetKey(): void }): JSX.Element {
  const { needsKey } = useServer();
  const route = useRoute();
  const { view } = route;
  const catalog = useCatalog(route);
  const { models = [] } = catalog;
  const needsModel = view in OF_A_MODEL;
  const model = useModel(needsModel || view === 'catalog' ? route.model : undefined, catalog);
  const [design, move] = useDesign(route, model);

  // A view that has been opened stays, hidden, and so keeps its answers.
  const opened = useRef(new Set<string>()).current.add(view);
  const title = needsModel && model ? model.name : VIEWS[view];
  useEffect(() => void (document.title = `${title} · Ritz`), [title]);

  return (
    <>
      <Masthead>
        <nav aria-label="Views">
          {(Object.keys(VIEWS) as View[])
            .filter((to) => to !== 'simulate' || model?.time)
            .map((to) => (
              <a
                key={to}
                href={linkTo({ view: to, model: to in OF_A_MODEL ? model?.id : undefined })}
                aria-current={to === view ? 'page' : undefined}
              >
                {VIEWS[to]}
              </a>
            ))}
        </nav>
        {needsModel && models.length > 0 && (
          <ModelChoice
            label="Model"
            {...{ models, model }}
            onChange={(id) => (location.hash = linkTo({ view, model: id }))}
          />
        )}
        {needsKey && (
          <button type="button" onClick={forgetKey}>
            Forget key
          </button>
        )}
      </Masthead>
      <main>
        {needsModel &&
          (model ? (
            <Warnings warnings={design.changes} alert />
          ) : (
            <NoModel catalog={catalog} asked={route.model} />
          ))}
        {Object.entries(OF_A_MODEL).map(([name, Shown]) => (
          <div key={name} hidden={view !== name}>
            {model && opened.has(name) && (
              <Shown key={model.id} {...{ model, move }} point={design.point} size={design.size} />
            )}
          </div>
        ))}
        <div hidden={view !== 'train'}>
          {opened.has('train') && (
            <LazyTrainView
              from={view === 'train' ? route.model : undefined}
              onTrained={catalog.reload}
            />
          )}
        </div>
        {view === 'catalog' && <CatalogView catalog={catalog} model={model} />}
        {view === 'jobs' && <JobsView catalog={catalog} chosen={route.model} />}
      </main>
      <Waiting />
    </>
  );
}

/** The model that the address names; if it names none, the one last shown, or the newest. */
function useModel(ref: string | undefined, { find, models }: Catalog): ModelSummary | undefined {
  const shown = useRef<string | undefined>(undefined);
  const model = ref ? find(ref) : (find(shown.current) ?? models?.at(0));
  shown.current = model?.id ?? shown.current;
  return model;
}

function NoModel({ catalog, asked }: { catalog: Catalog; asked?: string }): JSX.Element {
  if (catalog.error) return <Failure error={catalog.error} retry={catalog.reload} />;
  if (catalog.models?.length === 0) return <NoModels reload={catalog.reload} />;
  if (catalog.pending) return <Loading what="the models" />;
  return (
    <Empty title="No such model">
      <p>This server has no model “{asked}”. Choose another above.</p>
    </Empty>
  );
}

/** The editor and the document's reader are large, and most visits need neither. */
function LazyTrainView(props: { from?: string; onTrained(): void }): JSX.Element {
  const { last, error } = useAnswer(() => import('./train/train-view.tsx'), 'train');
  // A browser does not fetch a module again that has failed once.
  if (error) return <Failure error={error} retry={() => location.reload()} />;
  return last ? <last.value.TrainView {...props} /> : <Loading what="the editor" />;
}
