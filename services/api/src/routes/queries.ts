import { allOperations } from '@ritz/operations';
import { grantAccess } from '../access/guard.ts';
import type { Routes } from '../context.ts';
import { JSON_REPLY } from '../http/send.ts';
import { isShort } from '../pool/pool.ts';
import { operationSchema } from '../schemas/operation.ts';
import { calibrateRoutes } from './calibrate.ts';
import { fieldRoutes } from './field.ts';
import { fmuRoutes } from './fmu.ts';
import { simulateRoutes } from './simulate.ts';
import { sweepRoutes } from './sweep.ts';

/** The operations that have other forms than JSON. */
const OWN_ROUTES: Readonly<Record<string, Routes>> = {
  calibrate: calibrateRoutes,
  field: fieldRoutes,
  simulate: simulateRoutes,
  sweep: sweepRoutes,
};

/** A route for each operation. A request that costs much is answered in a thread. */
export const queryRoutes: Routes = async (app, context) => {
  const { models, pool } = context;
  grantAccess(app, 'query');

  await app.register(fmuRoutes, context);
  for (const [name, { path, cost, run }] of allOperations()) {
    if (name in OWN_ROUTES) {
      await app.register(OWN_ROUTES[name], context);
      continue;
    }
    app.post(
      `/v1/models/:ref/${path}`,
      { schema: operationSchema(name) },
      ({ params, body }, reply) =>
        models.query(params.ref, ({ file, answers }) => {
          if (isShort(cost(answers.surrogate, body))) return run(answers, body, {});
          reply.type(JSON_REPLY);
          return pool.run(
            'operation',
            { name, request: body },
            { response: reply.raw, model: file },
          );
        }),
    );
  }
};
