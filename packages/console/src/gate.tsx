import { RitzError } from '@ritz/client';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { App } from './app.tsx';
import { Masthead } from './masthead.tsx';
import { Failure, Loading } from './parts/states.tsx';
import { connect, fetchFile, ServerContext } from './server.ts';
import { useAnswer } from './use-answer.ts';
import { useStored } from './use-stored.ts';

/** Opens the console once the server is known to answer, to a key if it wants one. */
export function Gate(): JSX.Element {
  const [key, setKey] = useStored('key');
  const { last, error, pending, retry } = useAnswer(knock, { key });
  const isOpen = last !== undefined && last.value !== 'needs a key';
  const usedKey = last?.value === 'open to the key' ? last.query.key : undefined;
  const server = useMemo(() => connect(usedKey), [usedKey]);
  if (isOpen) {
    return (
      <ServerContext.Provider value={server}>
        <App forgetKey={() => setKey(undefined)} />
      </ServerContext.Provider>
    );
  }

  const isRefused = error instanceof RitzError && error.status === 401;
  const enter = (key: string): void => {
    setKey(key);
    retry();
  };
  return (
    <>
      <Masthead />
      <main>
        {last || isRefused ? (
          <KeyForm isRefused={isRefused && !pending} onKey={enter} />
        ) : error ? (
          <Failure error={error} retry={retry} />
        ) : (
          <Loading what="the console" />
        )}
      </main>
    </>
  );
}

async function knock({
  key,
}: {
  key?: string;
}): Promise<'open' | 'open to the key' | 'needs a key'> {
  const { needsKey } = (await (await fetchFile('server.json')).json()) as { needsKey: boolean };
  if (!needsKey) return 'open';
  if (key === undefined) return 'needs a key';
  await connect(key).client.http.GET('/v1/models', { params: { query: { limit: 1 } } });
  return 'open to the key';
}

function KeyForm(props: { isRefused: boolean; onKey(key: string): void }): JSX.Element {
  return (
    <form
      class="panel key-form"
      onSubmit={(event) => {
        event.preventDefault();
        props.onKey((new FormData(event.currentTarget).get('key') as string).trim());
      }}
    >
      <h2>This server needs an API key</h2>
      <input
        name="key"
        type="password"
        aria-label="API key"
        autoComplete="off"
        autoFocus
        required
        pattern="\s*[!-~]+\s*"
        title="One word, in ASCII"
      />
      {props.isRefused && <Failure error={{ message: 'The server does not know this key.' }} />}
      <button class="primary">Open the console</button>
      <p class="note">The key stays in this tab, and is sent to this server alone.</p>
    </form>
  );
}
