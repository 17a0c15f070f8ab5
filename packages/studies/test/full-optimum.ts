// Optimization requests on random systems, and their truth by dense solves.
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { named, outputAt, solution, somePoints } from '../../training/test/oracle.ts';
import { dice, randomSystem, range, trained } from '../../training/test/systems.ts';

const METHODS = ['auto', 'interior-point', 'bfgs', 'newton', 'dfp', 'gradient'];

export function subject(seed) {
  const kind = { n: 9, unsymmetric: seed % 2 === 1, signChanging: seed % 3 === 2 };
  return { seed, ...trained(randomSystem(seed, kind)) };
}

/** The full outputs, by name, or their derivatives along `axes`. */
function fullOutputs(system, point) {
  const u = solution(system, point);
  return (axes = []) =>
    Object.fromEntries(system.outputs.map((s) => [s.name, outputAt(system, s, point, u, axes)]));
}

/** Each is a request's text beside the same function. */
const CONSTRAINTS = [
  ['linear', ({ linear }) => linear],
  ['work', ({ work }) => work],
  ['quadratic - a * work', ({ quadratic, a, work }) => quadratic - a * work],
  ['sin(linear) / (2 + work^2)', ({ linear, work }) => Math.sin(linear) / (2 + work ** 2)],
];

/** Limits are the values at random points, so that many are active. */
export function* feasibilityClaims({ seed, system, model, answers }, count) {
  const { pick, vector } = dice(seed);
  const valuesAt = (point) => ({ ...named(system, point), ...fullOutputs(system, point)() });
  for (const point of somePoints(system, count + 2, seed).slice(2)) {
    const chosen = range(pick([1, 2])).map(() => pick(CONSTRAINTS));
    const there = valuesAt(point);
    const subjectTo = chosen.map(([expression, f]) => ({
      expression,
      [pick(['min', 'max'])]: f(there),
    }));
    const [p, q, r] = vector(3);
    const request = {
      minimize: `${p} * log(a) + ${q} * b + ${r} * linear`,
      subjectTo,
      size: Math.min(pick([3, 4, 5, 6, 9]), model.state.steps.length),
      method: pick(METHODS.slice(0, 4)),
    };
    const answer = answers.optimize(request);
    const full = valuesAt([answer.parameters.a, answer.parameters.b]);
    const objective = p * Math.log(full.a) + q * full.b + r * full.linear;
    const wrong = chosen.some(([, f], k) => {
      const [value, { lower, upper }] = [f(full), answer.constraints[k]];
      const { min = -Infinity, max = Infinity } = subjectTo[k];
      return value < lower || value > upper || (answer.feasible && (value < min || value > max));
    });
    const wrongBound = Math.abs(objective - answer.objective.value) > answer.objective.bound;
    yield { request, answer, contradicted: wrong || wrongBound };
  }
}

/** Fitting to readings: Σ (output − reading)², with a tilt that may move the optimum to a face. */
export function fit({ system }, readings, tilt) {
  const names = Object.keys(readings);
  const sum = (term) => names.reduce((total, name) => total + term(name), 0);
  return {
    text: [...names.map((name) => `(${name} - ${readings[name]})^2`), `${tilt} * b`].join(' + '),
    derivatives(point) {
      const along = fullOutputs(system, point);
      const [s, first] = [along(), range(2).map((i) => along([i]))];
      const miss = (name) => s[name] - readings[name];
      return {
        gradient: range(2).map((i) => i * tilt + sum((k) => 2 * miss(k) * first[i][k])),
        hessian: range(2).map((i) =>
          range(2).map((j) => {
            const second = along([i, j]);
            return sum((k) => 2 * (first[i][k] * first[j][k] + miss(k) * second[k]));
          }),
        ),
      };
    },
  };
}

export function randomFits(given, count) {
  const { pick } = dice(given.seed);
  return somePoints(given.system, count + 2, given.seed + 1)
    .slice(2)
    .map((point) => ({
      point,
      size: Math.min(pick([4, 5, 6, 7, 9]), given.model.state.steps.length),
      method: pick(METHODS),
      ...fit(given, fullOutputs(given.system, point)(), pick([0, 0.01, -0.3, 3])),
    }));
}

/** Newton's method on the full model. Undefined unless it finds a strict local minimum. */
function fullMinimiser({ parameters }, derivatives, start) {
  const point = [...start];
  const face = parameters.map(({ min, max }, i) => (point[i] === min) - (point[i] === max));
  const free = range(2).filter((i) => face[i] === 0);
  for (let round = 0; round < 20; round++) {
    const { gradient, hessian } = derivatives(point);
    const held = face.every((side, i) => side === 0 || side * gradient[i] > 0);
    if (free.length === 0) return held ? point : undefined;
    const matrix = new Matrix(hessian).selection(free, free);
    const step = solve(matrix, Matrix.columnVector(free.map((i) => gradient[i])));
    free.forEach((i, k) => (point[i] -= step.get(k, 0)));
    if (!point.every((x, i) => x >= parameters[i].min && x <= parameters[i].max)) break;
    if (step.norm() > 1e-9) continue;
    const { realEigenvalues } = new EigenvalueDecomposition(matrix);
    return held && Math.min(...realEigenvalues) > 0 ? point : undefined;
  }
  return undefined;
}

export function* certificates(given, count) {
  for (const { text, derivatives, size, method } of randomFits(given, count)) {
    const request = { minimize: text, size, method };
    const answer = given.answers.optimize(request);
    if (answer.certificate === null) continue;
    const point = [answer.parameters.a, answer.parameters.b];
    const truth = fullMinimiser(given.system, derivatives, point);
    const distance = truth ? Math.hypot(truth[0] - point[0], truth[1] - point[1]) : Infinity;
    yield { request, answer, distance, contradicted: distance > answer.certificate.distance };
  }
}
