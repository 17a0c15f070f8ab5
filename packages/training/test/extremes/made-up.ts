// Made-up sites in the Euclidean inner product, and their exact maximum.
import { norm } from '@ritz/linalg';
import { Derivatives } from '@ritz/model';
import { Extreme } from '@ritz/online';
import { growTree, layOut } from '../../src/extremes/tree.ts';

export const range = (length) => Array.from({ length }, (_, i) => i);
const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
export const parameters = [{ name: 'a', min: -2, max: 2, scale: 'linear' }];
export const A = 0.7;
/** Each with its first two derivatives. */
const COEFFICIENTS = {
  1: () => [1, 0, 0],
  a: (a) => [a, 1, 0],
  '1 - 2 * a^2': (a) => [1 - 2 * a * a, -4 * a, -4],
};

export function madeUp(random, { sign, components, width, count, length, isOpen = () => true }) {
  const draw = (n) => range(n).map(() => 2 * random() - 1);
  const texts = Object.keys(COEFFICIENTS);
  const terms = range(components * width).map((t) => ({
    text: texts[Math.floor(3 * random())],
    i: t % components,
    j: Math.floor(t / components),
  }));
  const rows = range(count * width).map(() => draw(length));
  const weights = Float64Array.from(rows, (row) => norm(row));
  const nodes = Int32Array.from(range(count));
  const sites = { width, length, rows: Float64Array.from(rows.flat()), weights, nodes };
  const root = growTree(sites, () => 1);
  const group = {
    ...layOut(sites, root, (cluster) => isOpen(cluster, root)),
    coefficients: terms.map(({ text }) => text),
    components: Int32Array.from(terms, ({ i }) => i),
    readings: Int32Array.from(terms, ({ j }) => j),
    sizes: new Float64Array(width).fill(length),
  };
  const rotation = Float64Array.from(range(length ** 2), (k) => Number(k % (length + 1) === 0));
  const frame = { given: [], rotation, rounding: 1e-14 };
  const data = { name: 'top', place: 0, sign, isLength: components > 1, frame, groups: [group] };
  /** The winner's value and derivatives, for a state and its own. */
  const exact = (u, a = A) => {
    const all = range(count).map((s) => {
      const y = range(3).map(() => Array(components).fill(0));
      for (const { text, i, j } of terms) {
        const [c, z] = [COEFFICIENTS[text](a), u.map((x) => dot(rows[s * width + j], x))];
        y[0][i] += c[0] * z[0];
        y[1][i] += c[1] * z[0] + c[0] * z[1];
        y[2][i] += c[2] * z[0] + 2 * c[1] * z[1] + c[0] * z[2];
      }
      if (components === 1) return y.flat();
      const f = norm(y[0]);
      const slope = dot(y[0], y[1]) / f;
      return [f, slope, (dot(y[1], y[1]) + dot(y[0], y[2]) - slope ** 2) / f];
    });
    return all.reduce((best, own) => (sign * own[0] > sign * best[0] ? own : best));
  };
  return { data, extreme: new Extreme(data, { parameters }, new Derivatives(1)), exact, draw };
}
