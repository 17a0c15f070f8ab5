/** A POST, as the console sends it. */
export interface Call {
  readonly path: string;
  readonly body?: object;
  /** In place of `body`: each part of a form, with the name of its file. */
  readonly parts?: readonly (readonly [field: string, file: string])[];
  /** In place of `body`: the name of a CSV file. */
  readonly table?: string;
}

/** The command for a POSIX shell. A key is named, never shown. */
export function toCurl(
  { path, body, table, parts = [] }: Call,
  base: string,
  needsKey: boolean,
): string {
  return [
    `curl ${word(new URL(path, base).href)}`,
    ...(needsKey ? ['-H "Authorization: Bearer $RITZ_API_KEY"'] : []),
    ...(body ? ["-H 'Content-Type: application/json'", `-d ${word(JSON.stringify(body))}`] : []),
    ...(table ? ["-H 'Content-Type: text/csv'", `--data-binary @${table}`] : []),
    ...parts.map(([field, file]) => `-F ${word(`${field}=@${fileName(file)}`)}`),
  ].join(' \\\n  ');
}

function word(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Within -F, curl itself reads commas, semicolons and quotes. */
function fileName(name: string): string {
  return /^[\w./-]+$/.test(name) ? name : `"${name.replace(/["\\]/g, '\\$&')}"`;
}
