// The place in the console is the address's fragment: #/models/REF?PARAMETER=VALUE&basis-size=N.
import type { Point } from '@ritz/model';
import { useState } from 'preact/hooks';
import { useEvent } from './use-event.ts';

export const VIEWS = {
  models: 'Explore',
  optimize: 'Optimize',
  simulate: 'Simulate',
  uncertainty: 'Uncertainty',
  calibrate: 'Calibrate',
  train: 'Train',
  catalog: 'Models',
  jobs: 'Jobs',
} as const;
export type View = keyof typeof VIEWS;

/** No parameter's name has a dash. */
const SIZE = 'basis-size';

export interface Route {
  readonly view: View;
  /** An id, an alias or a name; among the jobs, a job's id. */
  readonly model?: string;
  readonly point?: Point;
  readonly size?: number;
}

export function linkTo({ view, model, point = {}, size }: Route): string {
  const query = new URLSearchParams(Object.entries(point).map(([name, x]) => [name, String(x)]));
  if (size !== undefined) query.set(SIZE, String(size));
  return `#/${view}${model ? `/${model}` : ''}${query.size > 0 ? `?${query}` : ''}`;
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEvent(window, 'hashchange', () => setRoute(currentRoute()));
  return route;
}

function currentRoute(): Route {
  const [path, query] = location.hash.split('?');
  const [, view, model] = path.split('/');
  const values = [...new URLSearchParams(query)].map(
    ([name, x]) => [name, x.trim() === '' ? NaN : Number(x)] as const,
  );
  const { [SIZE]: size, ...point } = Object.fromEntries(values) as Point;
  return {
    view: Object.hasOwn(VIEWS, view) ? (view as View) : 'models',
    model: model || undefined,
    point: query ? point : undefined,
    size,
  };
}
