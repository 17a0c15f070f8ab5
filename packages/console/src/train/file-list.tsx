import type { JSX } from 'preact';
import { formatNumber } from '../numbers.ts';
import { Warnings } from '../parts/warnings.tsx';
import type { Draft } from './check.ts';

interface Props {
  readonly draft: Draft;
  /** The example whose files these are, if they are not the reader's. */
  readonly example?: string;
  remove(name: string): void;
}

export function FileList({ draft: { text, files }, example, remove }: Props): JSX.Element | null {
  if (files.size === 0) return null;
  const isOther = example !== undefined && /^name: *["']?([\w.-]+)/m.exec(text)?.[1] !== example;
  return (
    <>
      <ul class="files" aria-label="Files">
        <li class="note">{example === undefined ? 'Your files:' : `The files of ${example}:`}</li>
        {[...files].map(([name, { size }]) => (
          <li key={name}>
            {name} <span class="note">{formatNumber(size / 1000, 2)} kB</span>
            {example === undefined && (
              <button type="button" aria-label={`Remove ${name}`} onClick={() => remove(name)}>
                ×
              </button>
            )}
          </li>
        ))}
      </ul>
      {isOther && [...files.keys()].some((name) => text.includes(name)) && (
        <Warnings
          warnings={[
            `This document would be trained on the files of the example ${example}. To use your own, press Add files.`,
          ]}
        />
      )}
    </>
  );
}
