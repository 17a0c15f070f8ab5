import type { JSX } from 'preact';
import { formatNumber } from '../numbers.ts';

interface Props {
  readonly files: ReadonlyMap<string, Blob>;
  readonly removable: readonly string[];
  remove(name: string): void;
}

export function FileList({ files, removable, remove }: Props): JSX.Element {
  return (
    <ul class="files" aria-label="Files">
      {[...files].map(([name, { size }]) => (
        <li key={name}>
          {name} <span class="note">{formatNumber(size / 1000, 2)} kB</span>
          {removable.includes(name) && (
            <button type="button" aria-label={`Remove ${name}`} onClick={() => remove(name)}>
              ×
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}

export function AddFiles({ onFiles }: { onFiles(files: File[]): void }): JSX.Element {
  return (
    <label class="button" title="Matrices, a mesh, or a document to edit">
      Add files
      <input
        class="unseen"
        type="file"
        multiple
        onChange={({ currentTarget }) => {
          onFiles([...(currentTarget.files ?? [])]);
          // So that the same file, once mended, counts as a change.
          currentTarget.value = '';
        }}
      />
    </label>
  );
}

export function SaveText({ name, text }: { name: string; text: string }): JSX.Element {
  const save = (): void => {
    const href = URL.createObjectURL(new Blob([text]));
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href));
  };
  return (
    <button type="button" onClick={save}>
      Save {name}
    </button>
  );
}
