import type { Alias, ModelSummary } from '@ritz/model';
import { useRef } from 'preact/hooks';
import type { Route } from './route.ts';
import { useServer } from './server.ts';
import { useAnswer } from './use-answer.ts';
import { useEvent } from './use-event.ts';

export interface Catalog {
  /** Newest first. Absent until the first answer. */
  readonly models?: readonly ModelSummary[];
  readonly aliases: readonly Alias[];
  readonly pending: boolean;
  readonly error?: Error;
  reload(): void;
  find(ref?: string): ModelSummary | undefined;
}

/** The server's models and aliases. They are read again whenever they may have changed. */
export function useCatalog(route: Route): Catalog {
  const { client, requests } = useServer();
  const { last, pending, error, retry } = useAnswer(
    () => Promise.all([client.listModels(), client.listAliases()]),
    [route.view, route.model],
  );
  useEvent(window, 'focus', retry);
  useEvent(requests, 'missing', retry);
  // A reading that fails must not take the model off the page.
  const known = useRef(last);
  const [models, aliases = []] = (known.current = last ?? known.current)?.value ?? [];
  const find = (ref?: string): ModelSummary | undefined => {
    const meant = aliases.find(({ alias }) => alias === ref)?.model ?? ref;
    return models?.find(({ id, name }) => id === meant || name === meant);
  };
  return { models, aliases, pending, error, reload: retry, find };
}

/** A model's name, with its date unless it is the newest of that name. */
export function titleOf(model: ModelSummary, models: readonly ModelSummary[]): string {
  const isNewest = models.find(({ name }) => name === model.name)?.id === model.id;
  return isNewest ? model.name : `${model.name} (${new Date(model.createdAt).toLocaleString()})`;
}
