import type { QueriedModel } from './queried-model.ts';

export async function openQueriedModel(model: string, server?: string): Promise<QueriedModel> {
  return server === undefined
    ? (await import('./in-file.ts')).modelInFile(model)
    : (await import('./on-server.ts')).modelOnServer(server, model);
}
