// What passes between the page and the worker that checks a document and meshes its shape.
import type { Parameter } from '@ritz/expression';
import type { Shape } from '@ritz/problem';

/** The document's name in messages, as the server words them for the console's submissions. */
export const DOCUMENT = 'problem';

export interface Draft {
  readonly text: string;
  readonly files: ReadonlyMap<string, Blob>;
}

export interface Preview {
  readonly parameters: readonly Parameter[];
  /** A problem given as matrices has none. */
  readonly shape?: Omit<Shape, 'curves'>;
}

export type Verdict = { readonly preview: Preview } | { readonly fault: string };
