// No file of the source may import itself by any path, even for types alone.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

const ROOT = join(import.meta.dirname, '..');

function circlesIn(folder) {
  const imports = new Map();
  for (const name of readdirSync(folder, { recursive: true })) {
    if (!/\.tsx?$/.test(name)) continue;
    const path = join(folder, name);
    const { importedFiles } = ts.preProcessFile(readFileSync(path, 'utf8'));
    const own = importedFiles.filter(({ fileName }) => fileName.startsWith('.'));
    imports.set(
      path,
      own.map(({ fileName }) => join(dirname(path), fileName)),
    );
  }
  const [circles, done] = [[], new Set()];
  const visit = (path, trail) => {
    if (trail.includes(path)) circles.push(trail.slice(trail.indexOf(path)));
    else if (!done.has(path)) {
      done.add(path);
      for (const next of imports.get(path) ?? []) visit(next, [...trail, path]);
    }
  };
  for (const path of imports.keys()) visit(path, []);
  return circles.map((circle) => circle.map((path) => relative(ROOT, path)).join(' → '));
}

// The linter keeps the imports between workspaces going one way.
it('has no circle of imports within a workspace', () => {
  const folders = ['packages', 'services']
    .flatMap((group) =>
      readdirSync(join(ROOT, group)).map((name) => join(ROOT, group, name, 'src')),
    )
    .filter(existsSync);
  expect(folders.length).toBeGreaterThan(10);
  expect(folders.flatMap(circlesIn)).toEqual([]);
});
