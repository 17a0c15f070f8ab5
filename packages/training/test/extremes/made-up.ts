// Made-up sites in the Euclidean inner product, and their exact maximum.
import { Expansion, TaylorBox } from '@ritz/expression';
import { norm, seededRandom } from '@ritz/linalg';
import { Derivatives } from '@ritz/model';
import { Extreme } from '@ritz/online';
import { BoxExtreme } from '../../../online/src/box/extreme.ts';
import { LinearVector } from '../../../online/src/box/products.ts';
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

/** `write` may give a coefficient another text with the same meaning. */
export function madeUp(random, { sign, components, width, count, length, ...options }) {
  const { isOpen = () => true, write = (text) => text } = options;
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
    coefficients: terms.map(({ text }) => write(text)),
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
  return { data, exact, draw };
}

export const opened = (data, Own = Extreme) => new Own(data, { parameters }, new Derivatives(1));

export const SHAPES = {
  site: { components: 1, width: 1, count: 1, length: 1 },
  sites: { components: 1, width: 1, count: 90, length: 2 },
  readings: { components: 1, width: 3, count: 40, length: 2 },
  length: { components: 2, width: 2, count: 1, length: 2 },
  lengths: { components: 3, width: 2, count: 40, length: 3 },
};

/** All clusters are closed but those round one site. */
export const withFewKept = (shape) => ({
  ...shape,
  isOpen: ({ members }, root) => members.includes(root.members[0]),
});

/** Each set of sites serves so many trials. */
const TRIALS_A_SET = 10;

/**
 * The largest share of its bound that the error of the value and of each derivative takes, and how far
 * they are from the reduced state's own. It stops at a share over 1.
 */
export function worstShares(shape, trials, Own = Extreme) {
  const random = seededRandom(5);
  const worst = [0, 0, 0];
  let [made, extreme, slip] = [undefined, undefined, 0];
  for (let trial = 0; trial < trials && Math.max(...worst) <= 1; trial++) {
    if (trial % TRIALS_A_SET === 0) {
      made = madeUp(random, { ...shape, sign: (trial / TRIALS_A_SET) % 2 ? 1 : -1 });
      extreme = opened(made.data, Own);
    }
    const { exact, draw } = made;
    const state = range(3).map((d) =>
      draw(shape.length).map((x) => x * 10 ** (d && 2 * random() - 1)),
    );
    const errors = range(3).map(() => 10 ** (-4 * random()));
    const coordinates = state.map((x) => Float64Array.from(x));
    extreme.find([A], 2, { size: shape.length, coordinates }, errors);
    slip = Math.max(
      slip,
      ...exact(state).map((x, d) => Math.abs(extreme.value[d] - x) / (1 + Math.abs(x))),
    );
    for (let k = 0; k < 8; k++) {
      const full = exact(state.map((x, d) => displaced(x, errors[d], draw)));
      if (!(full[0] >= extreme.lower && full[0] <= extreme.upper)) worst[0] = Infinity;
      for (const d of range(3))
        worst[d] = Math.max(worst[d], Math.abs(full[d] - extreme.value[d]) / extreme.bound[d]);
    }
  }
  return { worst, slip };
}

/** The same for a form's remainder. */
export function shareOverBox(shape, trials, Own = BoxExtreme) {
  const random = seededRandom(3);
  let [made, extreme, worst] = [undefined, undefined, 0];
  for (let trial = 0; trial < trials && worst <= 1; trial++) {
    if (trial % TRIALS_A_SET === 0) {
      made = madeUp(random, { ...shape, sign: (trial / TRIALS_A_SET) % 2 ? 1 : -1 });
      extreme = new Own(made.data, { parameters });
    }
    const { exact, draw } = made;
    const [radius, error, rate] = [-3, -6, -2].map((power) => 10 ** (power * random()));
    const box = new TaylorBox([{ lower: A - radius, upper: A + radius }]);
    const parts = [1, rate].map((scale) => Float64Array.from(draw(shape.length), (x) => scale * x));
    const expansion = new Expansion(box, (i) => box.variable(i));
    const { terms, remainder } = extreme.over({
      box,
      expansion,
      error,
      u: new LinearVector(parts),
    });
    for (const x of [-1, -1, -0.3, 0, 1, 1]) {
      const u = displaced(
        Array.from(parts[0], (own, i) => own + x * parts[1][i]),
        error,
        draw,
      );
      const [full] = exact([u, u, u], A + x * radius);
      worst = Math.max(worst, Math.abs(full - terms[0] - x * terms[1]) / remainder);
    }
  }
  return worst;
}

function displaced(x, distance, draw) {
  const e = draw(x.length);
  return x.map((entry, i) => entry + (distance * e[i]) / norm(e));
}
