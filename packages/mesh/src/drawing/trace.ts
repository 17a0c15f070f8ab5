// Follows a loop's strokes, and gives each its two ends and, if it is not straight, its curve.
import { FieldError, type FieldPath } from '@ritz/errors';
import {
  add,
  call,
  constant,
  divide,
  negate,
  ONE,
  subtract,
  times,
  type Expression,
} from '@ritz/expression';
import { describePlace, distance } from '../plane.ts';
import { Curve } from './curve.ts';
import type { Arc, DrawnPoint, Loop } from './drawing.ts';
import { formToExpression, linearForm } from '../linear-form.ts';
import { place, type Moving } from './motion.ts';
import type { SampledBox } from './sampled-box.ts';

export interface Traced {
  readonly path: FieldPath;
  readonly boundaries: readonly string[];
  readonly from: Moving;
  readonly to: Moving;
  readonly curve?: Curve;
}

/** The share of a radius, or of a curve's length, by which its ends may miss. */
const MISS = 1e-7;

/** The last edge closes the loop, and has no length if that was closed already. */
export function traceLoop(loop: Loop, box: SampledBox): Traced[] {
  const edges: Traced[] = [];
  let here = loop.start && box.point(loop.start, loop.path);
  for (const stroke of loop.strokes) {
    const { path, boundaries } = stroke;
    if ('curve' in stroke) {
      const curve = parametricCurve(stroke.curve, stroke.range, box, path);
      if (here) checkJoin(here, curve, box, path);
      edges.push({ path, boundaries, from: here ?? curve.point(0), to: curve.point(1), curve });
    } else {
      const [from, to] = [here!, box.point(stroke.to, path)];
      const curve = stroke.arc && arcCurve(from, to, stroke.arc, box, path);
      edges.push({ path, boundaries, from, to, curve });
    }
    here = edges.at(-1)!.to;
  }
  if (loop.namedSides && [0, 1].some((axis) => edges[1].to.at[axis] < edges[0].from.at[axis])) {
    const fault = 'to name its sides, give the bottom left corner first and then the top right';
    throw new FieldError('', loop.path, fault);
  }
  return [...edges, { path: loop.path, boundaries: [], from: here!, to: edges[0]?.from ?? here }];
}

/** The t of a `Curve`, under a name that no parameter has, as atoms are told apart by their text. */
function share({ parameters }: SampledBox): Expression {
  return { kind: 'variable', index: parameters.length, name: '#' };
}

function parametricCurve(
  formulas: DrawnPoint,
  [first, last]: DrawnPoint,
  box: SampledBox,
  path: FieldPath,
): Curve {
  if (box.parameters.some(({ name }) => name === 's')) {
    throw new FieldError(
      '',
      path,
      '"s" is the variable of a curve; give the parameter another name',
    );
  }
  const s = linearForm(add(first, times(share(box), subtract(last, first))));
  const given = new Map([[box.parameters.length, s]]);
  const [x, y] = formulas.map((formula) => formToExpression(linearForm(formula, given)));
  return new Curve([x, y], box, path);
}

function checkJoin(here: Moving, curve: Curve, box: SampledBox, path: FieldPath): void {
  box.samples.forEach((_, sample) => {
    const [end, start] = [place(here, sample), curve.position(0, sample)];
    if (distance(end, start) <= MISS * distance(start, curve.position(0.5, sample))) return;
    const fault = `the curve starts at ${describePlace(start)}, but the path is at ${describePlace(end)}`;
    box.fail(path, fault, sample, 'make them meet, or add an edge between them');
  });
}

/** centre + cos(t sweep) u + sin(t sweep) v, for conjugate radii u and v. */
function arcCurve(from: Moving, to: Moving, arc: Arc, box: SampledBox, path: FieldPath): Curve {
  const { centre, axes: [a, b] = [ONE, ONE] } = arc;
  box.point(centre, path);
  const [cos, sin] = [call('cos', arc.angle), call('sin', arc.angle)];
  const radius = ({ forms }: Moving): Expression[] =>
    forms.map((form, axis) => subtract(formToExpression(form), centre[axis]));
  const onCircle = ([x, y]: Expression[]): Expression[] => [
    divide(add(times(cos, x), times(sin, y)), a),
    divide(subtract(times(cos, y), times(sin, x)), b),
  ];
  const u = radius(from);
  const [p, q] = [onCircle(u), onCircle(radius(to))];
  const dot = (m: Expression[], n: Expression[]): Expression =>
    add(times(m[0], n[0]), times(m[1], n[1]));
  const [starts, ends] = [box.values(dot(p, p)), box.values(dot(q, q))];
  const [firstAxes, secondAxes] = [box.values(a), box.values(b)];
  starts.forEach((start, k) => {
    if (!(start > 0 && firstAxes[k] > 0 && secondAxes[k] > 0)) {
      box.fail(path, 'the radius is not positive', k, 'narrow the ranges');
    }
    const wanted = arc.axes ? 1 : start;
    if ([start, ends[k]].every((square) => Math.abs(square / wanted - 1) <= 2 * MISS)) return;
    const [near, far] = [start, ends[k]].map((square) => Number(Math.sqrt(square).toPrecision(9)));
    const fault = arc.axes
      ? `the arc's ends are not on its ellipse, but at ${near} and ${far} times its size`
      : `the arc's ends are not on one circle, but ${near} and ${far} from its centre`;
    box.fail(path, fault, k, 'correct an end or the centre');
  });
  const across = [negate(p[1]), p[0]];
  const sweep = sweepOf(dot(p, q), dot(across, q), dot(p, p), arc, box, path);
  const [along, up] = [times(a, across[0]), times(b, across[1])];
  const v =
    a === b
      ? [negate(u[1]), u[0]]
      : [subtract(times(cos, along), times(sin, up)), add(times(sin, along), times(cos, up))];
  const angle = times(share(box), sweep);
  const [x, y] = centre.map((middle, i) => {
    const offset = dot([call('cos', angle), call('sin', angle)], [u[i], v[i]]);
    return formToExpression(linearForm(add(middle, offset)));
  });
  return new Curve([x, y], box, path);
}

/** The signed angle whose cosine and sine, times `scale`, are given. */
function sweepOf(
  cos: Expression,
  sin: Expression,
  scale: Expression,
  { turn }: Arc,
  box: SampledBox,
  path: FieldPath,
): Expression {
  const cosines = box.values(cos);
  const sweeps = box.values(sin).map((sine, k) => {
    const shorter = Math.atan2(sine, cosines[k]);
    if (turn === 'anticlockwise') return shorter > MISS ? shorter : shorter + 2 * Math.PI;
    if (turn === 'clockwise') return shorter < -MISS ? shorter : shorter - 2 * Math.PI;
    return shorter;
  });
  const [middle] = sweeps;
  sweeps.forEach((sweep, k) => {
    const unclear = Math.abs(sweep) > Math.PI - MISS || sweep * middle <= 0;
    if (turn === undefined && unclear) {
      const remedy = 'add "turn: anticlockwise" or "turn: clockwise"';
      box.fail(path, 'it is not clear which way the arc goes', k, remedy);
    }
    if (Math.abs(sweep - middle) >= Math.PI) {
      box.fail(path, "the arc's angle changes by half a turn", k, 'narrow the ranges');
    }
  });
  if (sweeps.every((sweep) => Math.abs(sweep - middle) <= MISS)) return constant(middle);
  // The change from the middle, by tan(δ/2) = sin δ / (1 + cos δ), which has no branch cut here.
  const [c, s] = [constant(Math.cos(middle)), constant(Math.sin(middle))];
  const tangent = divide(
    subtract(times(c, sin), times(s, cos)),
    add(scale, add(times(c, cos), times(s, sin))),
  );
  return add(constant(middle), times(constant(2), call('atan', tangent)));
}
