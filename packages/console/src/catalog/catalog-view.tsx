import type { ModelSummary } from '@ritz/model';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatTime } from '../numbers.ts';
import { GuaranteeBadge } from '../parts/bounds.tsx';
import { FileButton } from '../parts/controls.tsx';
import { Panel } from '../parts/panel.tsx';
import { Failure, Loading } from '../parts/states.tsx';
import { linkTo } from '../route.ts';
import { useServer } from '../server.ts';
import { useAction } from '../use-action.ts';
import type { Catalog } from '../use-catalog.ts';
import { AliasPanel } from './alias-panel.tsx';
import { ComparePanel } from './compare-panel.tsx';
import { ModelPanel } from './model-panel.tsx';

/** Every model, with the versions of a name together, and what can be done with the chosen one. */
export function CatalogView({
  catalog,
  model,
}: {
  catalog: Catalog;
  model?: ModelSummary;
}): JSX.Element {
  const { client } = useServer();
  const { models, aliases } = catalog;
  const [search, setSearch] = useState('');
  const importing = useAction();
  const aliasesOf = ({ id }: ModelSummary): string[] =>
    aliases.filter((own) => own.model === id).map(({ alias }) => alias);
  const words = search.toLowerCase().split(/\s+/);
  const found = (models ?? []).filter((own) => {
    const text = [own.name, own.id, own.description, ...aliasesOf(own), ...own.outputs]
      .join(' ')
      .toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const importAll = async (files: File[]): Promise<void> => {
    for (const file of files) {
      const { id } = await client.importModel(file);
      catalog.reload();
      location.hash = linkTo({ view: 'catalog', model: id });
    }
  };

  const tools = (
    <>
      <input
        type="search"
        aria-label="Search"
        placeholder="Search"
        value={search}
        onInput={({ currentTarget }) => setSearch(currentTarget.value)}
      />
      <FileButton
        label={importing.pending ? 'Importing…' : 'Import'}
        onFiles={(files) => importing.run(() => importAll(files))}
      />
    </>
  );
  return (
    <div class="halves">
      <Panel title="Models" tools={tools} busy={catalog.pending}>
        {importing.error && <Failure error={importing.error} />}
        {catalog.error ? (
          <Failure error={catalog.error} retry={catalog.reload} />
        ) : (
          !models && <Loading what="the models" />
        )}
        {models && found.length === 0 && (
          <p class="state">
            {models.length > 0
              ? 'No model matches.'
              : 'There are no models. Train one, or import a file.'}
          </p>
        )}
        <table class="listing">
          {[...new Set(found.map(({ name }) => name))].map((name) => (
            <tbody key={name} aria-label={name}>
              {found
                .filter((own) => own.name === name)
                .map((own, k) => (
                  <tr key={own.id} aria-current={own.id === model?.id}>
                    <th scope="row">{k === 0 && name}</th>
                    <td>
                      <a href={linkTo({ view: 'catalog', model: own.id })}>
                        {formatTime(own.createdAt)}
                      </a>
                    </td>
                    <td>
                      {[...(catalog.find(name) === own ? ['newest'] : []), ...aliasesOf(own)].join(
                        ', ',
                      )}
                    </td>
                    <td>
                      <GuaranteeBadge guarantee={own.guarantee} />
                    </td>
                  </tr>
                ))}
            </tbody>
          ))}
        </table>
      </Panel>
      {model && models && (
        <div class="column" key={model.id}>
          <ModelPanel model={model} onDeleted={catalog.reload} />
          <AliasPanel model={model} catalog={catalog} />
          {models.length > 1 && <ComparePanel model={model} models={models} />}
        </div>
      )}
    </div>
  );
}
