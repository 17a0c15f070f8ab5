import Type from 'typebox';
import { grantAccess } from '../access/guard.ts';
import type { Routes } from '../context.ts';
import { errors, json } from '../schemas/responses.ts';

const Status = Type.Object({ status: Type.Literal('ok') });
const ok = { status: 'ok' } as const;

export const healthRoutes: Routes = async (app, { store, queue }) => {
  grantAccess(app, 'public');

  const common = { tags: ['service'], response: { 200: json('It does.', Status), ...errors } };

  app.get(
    '/healthz',
    { schema: { operationId: 'getHealth', summary: 'Whether the process answers', ...common } },
    () => ok,
  );

  app.get(
    '/readyz',
    {
      schema: {
        operationId: 'getReadiness',
        summary: 'Whether the process reaches its store and queue',
        ...common,
      },
    },
    async () => {
      await Promise.all([store.check(), queue.counts()]);
      return ok;
    },
  );
};
