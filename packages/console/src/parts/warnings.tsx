import type { JSX } from 'preact';

/** Doubts about a problem or its training. They stay in view, because no bound covers them. */
export function Warnings({
  warnings,
  alert,
}: {
  warnings: readonly string[];
  alert?: boolean;
}): JSX.Element | null {
  if (warnings.length === 0) return null;
  return (
    <ul class="warnings" aria-label="Warnings" role={alert ? 'alert' : undefined}>
      {warnings.map((warning) => (
        <li key={warning}>{warning}</li>
      ))}
    </ul>
  );
}
