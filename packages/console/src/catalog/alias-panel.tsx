import type { ModelSummary } from '@ritz/model';
import type { JSX } from 'preact';
import { Panel } from '../parts/panel.tsx';
import { Failure } from '../parts/states.tsx';
import { useServer } from '../server.ts';
import { useAction } from '../use-action.ts';
import { titleOf, type Catalog } from '../use-catalog.ts';

export function AliasPanel({
  model,
  catalog,
}: {
  model: ModelSummary;
  catalog: Catalog;
}): JSX.Element {
  const { client } = useServer();
  const { run, error } = useAction();
  const set = async (form: HTMLFormElement): Promise<void> => {
    const alias = (new FormData(form).get('alias') as string).trim();
    const held = catalog.aliases.some((own) => own.alias === alias) && catalog.find(alias);
    if (
      held &&
      !confirm(
        `Move ${alias} from ${titleOf(held, catalog.models!)}? Its callers will get this model.`,
      )
    )
      return;
    await client.setAlias(alias, model.id);
    form.reset();
    catalog.reload();
  };
  const remove = async (alias: string): Promise<void> => {
    if (confirm(`Delete the alias ${alias}? Its callers will get an error.`))
      await client.deleteAlias(alias).then(catalog.reload);
  };
  return (
    <Panel title="Aliases">
      <ul class="files">
        {catalog.aliases
          .filter((own) => own.model === model.id)
          .map(({ alias }) => (
            <li key={alias}>
              {alias}
              <button
                type="button"
                aria-label={`Delete ${alias}`}
                onClick={() => run(() => remove(alias))}
              >
                ×
              </button>
            </li>
          ))}
      </ul>
      <form
        class="row"
        onSubmit={(event) => {
          event.preventDefault();
          run(() => set(event.currentTarget));
        }}
      >
        <input
          name="alias"
          aria-label="Alias"
          placeholder={`${model.name}-live`}
          required
          autoCapitalize="off"
        />
        <button>Point it here</button>
      </form>
      {error && <Failure error={error} />}
      <p class="note">
        A caller that uses an alias keeps its model when the name is trained again.
      </p>
    </Panel>
  );
}
