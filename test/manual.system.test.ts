// Runs the commands of the README, of the manual and of `--help`, as they are written.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { startFakeS3 } from './servers/fake-s3.ts';
import { redisAvailable, startRedis } from './servers/redis.ts';
import { ROOT } from './support/checkout.ts';
import { useEmbedded } from './support/deployment.ts';
import { blocksOf, userFolder } from './support/manual.ts';
import { ritz } from './support/ritz.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((page) => page.endsWith('.md'));
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

/** These need a container engine, or are run by CI itself or by deploy/package.slow.test.ts. */
const ELSEWHERE = /^(docker|kubectl|npm) /m;
const scriptsOf = (page) =>
  blocksOf(textOf(page)).filter(({ language, text }) => language === 'sh' && !ELSEWHERE.test(text));

const embedded = useEmbedded();
const kept = mkdtempSync(join(tmpdir(), 'ritz-test-'));
let redis, s3, places;

beforeAll(async () => {
  if (!redisAvailable) return;
  [redis, s3] = [await startRedis(), await startFakeS3()];
  const { api } = embedded;
  // As after `npm start`.
  await api.modelOf(await api.call('POST', '/v1/jobs', { example: 'thermal-fin' }, 202));
  const settings = Object.entries(s3.env).map(([name, value]) => `${name}=${value}`);
  places = {
    'http://127.0.0.1:8080': api.url,
    'redis://127.0.0.1:6379': redis.url,
    'S3_BUCKET=ritz': '',
    'AWS_ACCESS_KEY_ID=... AWS_SECRET_ACCESS_KEY=...': 'AWS_EC2_METADATA_DISABLED=true',
    'S3_ENDPOINT=http://127.0.0.1:8333': settings.join(' '),
  };
});
afterAll(() => rmSync(kept, { recursive: true }));
afterAll(() => Promise.all([redis?.stop(), s3?.stop()]));

it.skipIf(!redisAvailable).each(PAGES.filter((page) => scriptsOf(page).length > 0))(
  'every command of %s works',
  async (page) => {
    const folder = await userFolder(places, kept);
    for (const { file, text } of blocksOf(textOf(page))) if (file) await folder.write(file, text);
    const script = scriptsOf(page).map(({ text }) => text);
    await expect(folder.run(script.join(''))).resolves.not.toMatch(/NaN|undefined/);
  },
);

it.skipIf(!redisAvailable)('every example of --help works', async () => {
  const helpOf = async (...words) => (await ritz([...words, '--help'])).stdout;
  const main = await helpOf();
  const commands = main
    .split('Commands:')[1]
    .split('Examples:')[0]
    .match(/(?<=^ {2})[a-z-]+/gm);
  const lines = ['ritz train thermal-fin', 'ritz train venturi'];
  for (const command of commands.filter((name) => name !== 'help')) {
    lines.push(/^Examples:\n((?: {2}.*\n)+)/m.exec(await helpOf(command))[1]);
  }
  lines.push(/^Examples:\n((?: {2}.*\n)+)/m.exec(main)[1]);
  await expect((await userFolder(places, kept)).run(lines.join('\n'))).resolves.toContain('±');
});

it.each(PAGES)('every link of %s leads somewhere', (page) => {
  const anchorsOf = (path) =>
    Array.from(textOf(path).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = Array.from(textOf(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g))
    .filter(([, file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor));
    })
    .map(([link]) => link);
  expect(broken).toEqual([]);
});

it('the README reaches every page', () => {
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
});
