// The place in the console is the address's fragment: #/models/REF?PARAMETER=VALUE.
import type { Point } from '@ritz/model';
import { useEffect, useState } from 'preact/hooks';

export const VIEWS = {
  models: 'Models',
  optimize: 'Optimize',
  simulate: 'Simulate',
  train: 'Train',
} as const;
export type View = keyof typeof VIEWS;

export interface Route {
  readonly view: View;
  /** An id or a name. */
  readonly model?: string;
  readonly point?: Point;
}

export function linkTo({ view, model, point = {} }: Route): string {
  const query = new URLSearchParams(Object.entries(point).map(([name, x]) => [name, String(x)]));
  return `#/${view}${model ? `/${model}` : ''}${query.size > 0 ? `?${query}` : ''}`;
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const follow = (): void => setRoute(currentRoute());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return route;
}

function currentRoute(): Route {
  const [path, query] = location.hash.split('?');
  const [, view, model] = path.split('/');
  const values = [...new URLSearchParams(query)].map(([name, x]) => [name, Number(x)] as const);
  return {
    view: Object.hasOwn(VIEWS, view) ? (view as View) : 'models',
    model: model || undefined,
    point: query ? Object.fromEntries(values) : undefined,
  };
}
