// Writes openapi.yaml from the route schemas, and the client's types from that.
import { readFile } from 'node:fs/promises';
import { buildApp } from '@ritz/api';
import type { TaskQueue } from '@ritz/catalog';
import type { Store } from '@ritz/storage';
import pino from 'pino';
import { stringify } from 'yaml';
import { generateApiTypes } from './build-types.ts';
import { replaceFile } from './replace-file.ts';

const { version } = JSON.parse(await readFile('package.json', 'utf8')) as { version: string };
// Describing the routes calls on no store, queue or thread.
const unused = { store: {} as Store, queue: {} as TaskQueue, queryThreadEntry: {} as URL };
const app = await buildApp({ ...unused, examplesFolder: 'examples', version, logger: pino() });
const served = await app.inject('/openapi.json');
await replaceFile('openapi.yaml', stringify(served.json()));
await app.close();
await generateApiTypes();
