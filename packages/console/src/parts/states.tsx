// What a panel shows in place of an answer.
import type { ComponentChildren, JSX } from 'preact';
import { inPageWords } from '../wording.ts';

export function Loading({ what }: { what: string }): JSX.Element {
  return (
    <p class="state loading" role="status">
      Loading {what}…
    </p>
  );
}

export function Empty(props: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="state">
      <h2>{props.title}</h2>
      {props.children}
    </div>
  );
}

export function Failure(props: { error: { message: string }; retry?: () => void }): JSX.Element {
  return (
    <div class="failure" role="alert">
      <p>{inPageWords(props.error)}</p>
      {props.retry && (
        <button type="button" onClick={props.retry}>
          Try again
        </button>
      )}
    </div>
  );
}
