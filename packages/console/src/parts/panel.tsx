import type { ComponentChildren, JSX } from 'preact';

interface Props {
  readonly title: string;
  readonly class?: string;
  /** Controls, beside the title. */
  readonly tools?: ComponentChildren;
  readonly busy?: boolean;
  readonly children: ComponentChildren;
}

export function Panel({ title, class: kind = '', tools, busy, children }: Props): JSX.Element {
  return (
    <section class={`panel ${kind}`} aria-label={title} aria-busy={busy}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}
