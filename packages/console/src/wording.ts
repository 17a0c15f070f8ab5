// The server words a fault for a program's author. This words it for a reader of the page.
import { Stopped } from './requests.ts';

const REWORDINGS: readonly (readonly [RegExp, string | ((...parts: string[]) => string)])[] = [
  [
    /^Authorization: this key may only query.*/,
    'This key may only query. Press Forget key, and give one that may train.',
  ],
  [
    /^cannot reach .*/,
    'The page cannot reach the server. Check that it is running, and try again.',
  ],
  [
    /^(there is no model|unknown model) .*/,
    'This model is no longer on the server. Choose another under Models.',
  ],
  [/; GET \/v1\/\w+ lists them/, ''],
  [/^(minimize|maximize)\b/, 'The objective'],
  [/^subjectTo\[(\d+)\](\.expression)?/, (_, k) => `Constraint ${Number(k) + 1}`],
  [/this request has subjectTo$/, 'this problem has others'],
  [/with ranges or subjectTo$/, 'with a narrower range or a constraint'],
  [/^(body: )?starts\b/, 'Starts'],
  [/^(body: )?gap\b/, 'The gap'],
  [/^observations\[(\d+)\]: (parameters\.)?/, 'The table: '],
  [/name (it|".*") under "ignore"$/, 'put $1 under Columns to ignore'],
  [/^The table: "from" is for a run/, 'Start steady is for a run'],
  [/^objectives\[0\](\.\w+)?/, 'The objective'],
  [/^objectives\[1\](\.\w+)?/, 'The second objective'],
  [/^(body: )?count\b/, 'Designs'],
  [/^(?:ranges|forAll)\.(\w+)/, 'The range of $1'],
  [/^(fixed|start)\.(\w+)/, 'The start of $2'],
  [/^(in step \d+, )?parameters\.(\w+) (is|must)/, '$1$2 $3'],
  [/^body: send one model file.*/, 'That file is empty. Choose a .ritz file.'],
  [/^(body: )?training\.tolerance/, 'The tolerance'],
  [/^body(?=, line)/, 'The table'],
  [/^(body|problem|query string): /, ''],
  [/^problem, line/, 'Line'],
  [/, which was not uploaded; send the document.*/, '. Press Add files, and choose it.'],
  [/, which was not uploaded: (.*)/, ', which has not been added: $1'],
  [/; `ritz train` writes one/, '. Choose a .ritz file.'],
];

export function inPageWords({ message, cause }: { message: string; cause?: unknown }): string {
  if (cause instanceof Stopped) return cause.message;
  return REWORDINGS.reduce(
    (text, [pattern, words]) => text.replace(pattern, words as string),
    message,
  );
}
