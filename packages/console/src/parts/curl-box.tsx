import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { toCurl, type Call } from '../curl.ts';
import { BASE_URL, useServer } from '../server.ts';
import { Choice } from './controls.tsx';
import { Panel } from './panel.tsx';

/** The requests behind a view, each known by the last word of its path. */
export function CurlBox({ calls }: { calls: readonly Call[] }): JSX.Element {
  const { needsKey } = useServer();
  const names = calls.map(({ path }) => path.split('/').at(-1)!);
  const [chosen, choose] = useState(names[0]);
  const index = Math.max(0, names.indexOf(chosen));
  const command = toCurl(calls[index], BASE_URL, needsKey);
  const [copied, setCopied] = useState<string>();
  const text = useRef<HTMLPreElement>(null);

  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(command);
      setCopied(command);
    } catch {
      // A page that did not come by HTTPS or from loopback has no clipboard.
      getSelection()?.selectAllChildren(text.current!);
    }
  };
  const tools = (
    <>
      {names.length > 1 && (
        <Choice label="Route" options={names} value={names[index]} onChange={choose} />
      )}
      <button type="button" onClick={() => void copy()}>
        {copied === command ? 'Copied' : 'Copy'}
      </button>
    </>
  );
  return (
    <Panel title="As curl" class="curl" tools={tools}>
      <pre ref={text} tabIndex={0}>
        {command}
      </pre>
    </Panel>
  );
}
