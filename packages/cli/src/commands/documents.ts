import type { Command } from 'commander';
import { PROBLEM_ARGUMENT } from '../arguments.ts';

export function addDocumentCommands(program: Command): void {
  program
    .command('init')
    .description('write a problem document to start from')
    .argument('[file]', 'where it goes; nothing is overwritten', 'problem.yaml')
    .option('--example <name>', 'copy this built-in example, with its files')
    .action(async (path: string, { example }: { example?: string }) =>
      (await import('../init.ts')).init(path, example),
    );

  program
    .command('check')
    .description('validate a problem and report its size and stability method, without training')
    .argument('<problem>', PROBLEM_ARGUMENT)
    .option('--json', 'print the report as JSON, for scripts')
    .action(async (problem: string, options: { json?: boolean }) =>
      (await import('../check.ts')).check(problem, options),
    );
}

export function addSchemaCommand(program: Command): void {
  program
    .command('schema')
    .description("print the problem document's JSON Schema, for editors")
    .action(async () => {
      const { DOCUMENT_SCHEMA } = await import('@ritz/problem/document');
      console.log(JSON.stringify(DOCUMENT_SCHEMA, null, 2));
    });
}
