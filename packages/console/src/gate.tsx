import { RitzError } from '@ritz/client';
import type { JSX } from 'preact';
import { App } from './app.tsx';
import { Masthead } from './masthead.tsx';
import { Failure, Loading } from './parts/states.tsx';
import { connect, fetchFile, ServerContext, type Server } from './server.ts';
import { useAnswer } from './use-answer.ts';
import { useEvent } from './use-event.ts';
import { useStored } from './use-stored.ts';

/** Opens the console once the server is known to answer, to a key if it wants one. */
export function Gate(): JSX.Element {
  const [key, setKey] = useStored<string>('key', false);
  const { last, error, pending, retry } = useAnswer(knock, { key });
  const server = last?.value;
  // The key has been replaced, or the server has begun to want one.
  useEvent(server?.requests ?? window, 'refused', retry);
  if (server) {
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

/** Gives nothing if the server wants a key, and there is none. */
async function knock({ key }: { key?: string }): Promise<Server | undefined> {
  const { needsKey, querySeconds } = (await (await fetchFile('server.json')).json()) as {
    needsKey: boolean;
    querySeconds: number;
  };
  if (!needsKey) return connect(undefined, querySeconds);
  if (key === undefined) return undefined;
  const server = connect(key, querySeconds);
  await server.client.http.GET('/v1/models', { params: { query: { limit: 1 } } });
  return server;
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
      <p class="note">
        The key stays in this tab, and is sent to this server alone. Your drafts are kept.
      </p>
    </form>
  );
}
