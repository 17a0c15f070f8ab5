// The code blocks of a Markdown page, and a folder in which they run as they would for a user.
import { chmod, mkdir, symlink, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { temporaryFolder } from '../servers/folder.ts';
import { ROOT } from './checkout.ts';
import { BIN, ritz } from './ritz.ts';

/** A block that names a file after its language, as in "yaml bar.yaml", is that file. */
export function blocksOf(markdown) {
  return Array.from(markdown.matchAll(/^```(\w+) ?(\S*)\n(.*?)^```$/gms), (match) => ({
    language: match[1],
    file: match[2],
    text: match[3],
  }));
}

/**
 * Many pages begin by training the same example, so that is done once and its model is kept. A service
 * would never end, so it gets a free port, and is stopped once it says that it is up.
 */
const RITZ = `#!/bin/bash
if [[ $# == 2 && $1 == train && -d ${ROOT}examples/$2 && ! -e $2 ]]; then
  [[ -e $KEPT/$2.ritz ]] || (cd "$KEPT" && "${BIN}" "$@") && cp "$KEPT/$2.ritz" .
  exit
fi
if [[ $1 != serve && $1 != worker ]]; then exec "${BIN}" "$@"; fi
exec 3< <(exec "${BIN}" "$@" --port 0)
service=$!
read -r line <&3
kill $service
cat <&3 >/dev/null
wait $service && [[ $line == "Ritz is "* ]]
`;

const COMMANDS = {
  ritz: RITZ,
  npx: '#!/bin/sh\nexec "$@"\n',
  // Debian's, which has the packages that .ci/run installs.
  python3: '#!/bin/sh\nexec /usr/bin/python3 "$@"\n',
};

/**
 * `places` maps the addresses and credentials in the text to those of the test's own servers. Trained
 * examples are kept in the folder `kept`.
 */
export async function userFolder(places, kept) {
  const cwd = await temporaryFolder();
  const bin = join(cwd, 'node_modules/.bin');
  await mkdir(bin, { recursive: true });
  await symlink(ROOT, join(cwd, 'node_modules/ritz'));
  for (const [name, script] of Object.entries(COMMANDS)) {
    await writeFile(join(bin, name), script);
    await chmod(join(bin, name), 0o755);
  }
  await writeFile(join(cwd, '.curlrc'), 'fail-with-body\nsilent\nshow-error\n');
  const env = { PATH: bin + delimiter + process.env.PATH, CURL_HOME: cwd, KEPT: kept };
  const placed = (text) =>
    Object.entries(places).reduce((changed, [from, to]) => changed.replaceAll(from, to), text);
  return {
    write: (file, text) => writeFile(join(cwd, file), placed(text)),
    /** Runs lines of shell, which must all succeed. */
    async run(script) {
      const command = ['bash', '-exo', 'pipefail', '-c'];
      const waited = `${placed(script)}\nfor job in $(jobs -p); do wait $job; done`;
      const { code, stdout, stderr } = await ritz([waited], { command, cwd, env });
      if (code !== 0) throw new Error(`exit code ${code}\n${stdout.slice(-2000)}\n${stderr}`);
      return stdout;
    },
  };
}
