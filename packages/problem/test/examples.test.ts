import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { evaluate } from '@ritz/expression';
import { diagonal, multiply } from '@ritz/linalg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listExamples, parseDocument, readExample } from '../src/document/index.ts';
import { buildSystem } from '../src/index.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const examples = join(root, 'examples');

test('every example is described, and named as its folder', async () => {
  const list = await listExamples(examples);
  expect(list.length).toBeGreaterThan(0);
  for (const { name, document } of list) {
    expect(document).toMatchObject({ name, description: expect.any(String) });
  }
});

test("the manual's document is valid", () => {
  const manual = readFileSync(join(root, 'docs/reference/problem-document.md'), 'utf8');
  expect(parseDocument(/```yaml\n(.*?)```/s.exec(manual)[1]).parameters).toHaveLength(2);
});

describe('thermal-block', async () => {
  const source = await readExample(examples, 'thermal-block');
  const { operator, load, outputs, unknowns } = buildSystem(source);

  function dot(x, y) {
    let sum = 0;
    for (let i = 0; i < unknowns; i++) sum += x[i] * y[i];
    return sum;
  }

  function addTo(y, scale, x) {
    for (let i = 0; i < unknowns; i++) y[i] += scale * x[i];
  }

  function sumOfTerms(point, vectorOf) {
    const sum = new Float64Array(unknowns);
    for (const term of operator)
      addTo(sum, evaluate(term.coefficient, point), vectorOf(term.matrix));
    return sum;
  }

  /** By conjugate gradients with diagonal scaling. */
  function mean(point) {
    const scaling = sumOfTerms(point, diagonal);
    const u = new Float64Array(unknowns);
    const residual = load[0].vector.slice();
    let direction = residual.map((r, i) => r / scaling[i]);
    for (let energy = dot(residual, direction); energy > 1e-16;) {
      const image = sumOfTerms(point, (matrix) => multiply(matrix, direction));
      const step = energy / dot(direction, image);
      addTo(u, step, direction);
      addTo(residual, -step, image);
      const scaled = residual.map((r, i) => r / scaling[i]);
      const previous = energy;
      energy = dot(residual, scaled);
      addTo(scaled, energy / previous, direction);
      direction = scaled;
    }
    return dot(outputs[0].linear[0].vector, u);
  }

  test('meets the Fourier series for a uniform square', () => {
    let series = 0;
    for (let n = 1; n < 1000; n += 2) series += Math.tanh((n * Math.PI) / 2) / n ** 5;
    const exact = 1 / 12 - (16 / Math.PI ** 5) * series;
    const value = mean([1, 1, 1, 1]);
    expect(value).toBeCloseTo(exact, 8);
    expect(value.toFixed(7)).toBe('0.0351443');
  });

  // From a separate solver: fourth-order elements, geometrically graded, with 22,801 unknowns.
  test.each([
    [[1, 0.1, 0.1, 1], 0.0962473],
    [[1, 0.1, 0.1, 0.3], 0.1348497],
    [[1, 1, 0.1, 0.1], 0.1165214],
  ])('is converged at %j', (point, reference) => {
    expect(Math.abs(mean(point) / reference - 1)).toBeLessThan(1e-4);
  });

  test('ships the matrices that its script makes', () => {
    const folder = mkdtempSync(join(tmpdir(), 'ritz-example-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const command = ['--import', 'tsx', 'scripts/thermal-block.ts', folder];
    execFileSync(process.execPath, command, { cwd: root });
    for (const [name, bytes] of source.files) {
      expect(gunzipSync(readFileSync(join(folder, name))).equals(gunzipSync(bytes))).toBe(true);
    }
  });
});
