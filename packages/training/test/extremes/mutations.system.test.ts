// Each term of a maximum's bounds is needed: without it, an exact answer falls outside.
import { fileURLToPath } from 'node:url';
import { Derivatives } from '@ritz/model';
import { expect, it } from 'vitest';
import { mutant } from '../../../../test/support/mutant.ts';
import { Quantity } from '../../../online/src/extremes/quantity.ts';
import { SHAPES, shareOverBox, withFewKept, worstShares } from './made-up.ts';

const FOLDER = fileURLToPath(new URL('../../../online/src/', import.meta.url));
const ENTRY = "export * from './extremes/extreme.ts'; export * from './box/extreme.ts';";

const { site, sites, length } = SHAPES;
const few = withFewKept(sites);

it.each([
  ['site-group', 'weights[entry * width + j] * stateError', '0', site],
  ['site-group', 'spread[i] += size * radius', '', few],
  ['search', 'if (!hasClusters && !hasSites)', 'if (false)', few],
  ['search', 'if (reach + error < least)', 'if (reach < this.value)', sites],
  ['extreme', 'Math.abs(rival.slope[d] - value[d]) +', '', sites],
  ['quantity', 'jets[d].spread[0] + jets[d].error[0]', 'jets[d].error[0]', few],
  ['quantity', 'gap(d) + turn * size(d)', 'gap(d)', length],
  ['quantity', 'gap(d) + turn * size(d)', 'turn * size(d)', length],
  ['quantity', 'gap(i) * (size(j) + gap(j))', '0', length],
  ['quantity', 'gap(j) + turn * size(j)', 'gap(j)', length],
])('fails in %s without %s', async (file, text, replacement, shape) => {
  const { Extreme } = await mutant(FOLDER, ENTRY, {
    file: `extremes/${file}.ts`,
    text,
    replacement,
  });
  expect(Math.max(...worstShares(shape, 4000, Extreme).worst)).toBeGreaterThan(1);
});

it.each([
  ['form.remainder + box.curvature(form)', '0', site],
  ['+ total(form.terms, 1, count)', '', site],
  ['a === 0 ? error : 0', '0', site],
  ['total(gaps, 1) + rest', 'rest', sites],
  ['above: rest + (sign > 0 ? bend : 0)', 'above: rest', length],
  ['below: rest + (sign > 0 ? 0 : bend)', 'below: rest', length],
])('fails over a box without %s', async (text, replacement, shape) => {
  const { BoxExtreme } = await mutant(FOLDER, ENTRY, { file: 'box/extreme.ts', text, replacement });
  expect(shareOverBox(shape, 2000, BoxExtreme)).toBeGreaterThan(1);
});

// The turn of the direction covers most of this, so random trials miss it.
it("needs the change of a length in its Hessian's bound", async () => {
  const [slope, error] = [
    [1, Math.SQRT2],
    [-1e-3, -1e-3 * Math.SQRT2],
  ];
  const hessian = (y) => (y[0] * slope[1] - y[1] * slope[0]) ** 2 / Math.hypot(...y) ** 3;
  const share = (Own) => {
    const quantity = new Own(1, true, 2, new Derivatives(1));
    [[1, 0], slope, [0, 0]].forEach((value, d) => quantity.components(d).value.set(value));
    quantity.components(0).error.set(error.map(Math.abs));
    quantity.differentiate(3, 0);
    return Math.abs(hessian([1 + error[0], error[1]]) - quantity.slope[2]) / quantity.bound[2];
  };
  const change = {
    file: 'extremes/quantity.ts',
    text: '(Math.abs(bend) * error) / length',
    replacement: '0',
  };
  const { Quantity: Lacking } = await mutant(
    FOLDER,
    "export * from './extremes/quantity.ts'",
    change,
  );
  expect([share(Quantity) <= 1, share(Lacking) > 1]).toEqual([true, true]);
});
