import type { ComponentChildren, JSX } from 'preact';

export function Masthead({ children }: { children?: ComponentChildren }): JSX.Element {
  return (
    <header class="masthead">
      <h1>
        <img src="console/icon.svg" alt="" width="24" height="24" />
        Ritz
      </h1>
      {children}
      <a class="docs" href="docs">
        API
      </a>
    </header>
  );
}
