import { InvalidArgumentError, type Command } from 'commander';
import type { ServeOptions } from '../serve.ts';
import type { WorkOptions } from '../work.ts';

export function addServiceCommands(program: Command): void {
  program
    .command('serve')
    .description('serve the HTTP API: embedded, or stateless if REDIS_URL and S3_BUCKET are set')
    .option('--port <number>', 'the port, or 0 for any free one', parsePort, 8080)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--allow-anonymous', 'listen beyond loopback although RITZ_API_KEYS is not set')
    .option('--data <folder>', 'where the embedded mode keeps its data (default: "ritz-data")')
    .option('--example <name>', 'train this example if its model is missing, and print a query')
    .action(async (options: ServeOptions) => (await import('../serve.ts')).serve(options));

  program
    .command('worker')
    .description('take jobs from Redis (REDIS_URL) and write models to S3 (S3_BUCKET)')
    .option('--port <number>', 'serve /metrics and /healthz on this port', parsePort)
    .option('--host <address>', 'the address of that port', '127.0.0.1')
    .action(async (options: WorkOptions) => (await import('../work.ts')).work(options));
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 0 to 65535.');
}
