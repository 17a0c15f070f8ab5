// A stretch along one axis turns a rotation of the mesh into a strain, which a slender part resists
// far more than it resists bending. With each component of the displacement divided by the stretch
// along its axis, a rotation stays one, and the operator stays near its own at the box's centre.
import {
  add,
  constant,
  divide,
  evaluate,
  isConstant,
  ONE,
  times,
  type Expression,
} from '@ritz/expression';
import { boxSamples } from '@ritz/mesh';
import { partition, type Domain } from '../../forms/domain.ts';

/** For each axis, one over the stretch that most of the shape has along it, if there is one. */
export function displacementScales({
  shape,
  geometry,
  algebra,
  axisymmetric,
}: Domain): Expression[] {
  const { parameters } = algebra;
  // The algebra's own samples would give other unknowns where it is pinned to a point.
  const samples = boxSamples(parameters, [...parameters.keys()]);
  const [volumes, moments] = [0, 1].map(() => new Float64Array(shape.maps.length));
  shape.pieces.forEach((piece, cell) => {
    const { volume, corners } = geometry.moveTo(cell);
    volumes[piece] += volume;
    moments[piece] += (volume * (corners[0] + corners[3] + corners[6])) / 3;
  });
  const volumeOf = (pieces: readonly number[]): number =>
    pieces.reduce((sum, piece) => sum + volumes[piece], 0);
  const all = [...volumes.keys()];
  return shape.maps[0].linear.map((_, i) => {
    const stretch = (piece: number): Expression => shape.maps[piece].linear[i][i];
    const isApart = (piece: number): boolean => {
      const { linear } = shape.maps[piece];
      const isZero = (a: number, b: number): boolean => isConstant(linear[a][b], 0);
      return linear.every((_, j) => j === i || (isZero(i, j) && isZero(j, i)));
    };
    const alike = partition(all.filter(isApart), (piece) => {
      const values = samples.map((point) => evaluate(stretch(piece), point));
      return values.map((value) => (value / values[0]).toPrecision(9)).join();
    });
    const most = alike.find((pieces) => volumeOf(pieces) > 0.51 * volumeOf(all));
    if (most === undefined) return ONE;
    const [piece] = most;
    const own = stretch(piece);
    let scale = divide(ONE, own);
    if (axisymmetric && i === 0) {
      const [shift] = shape.maps[piece].shift;
      const inside = constant(Number((moments[piece] / volumes[piece]).toPrecision(6)));
      scale = radialScale(own, isConstant(shift, 0) ? own : add(times(inside, own), shift));
    }
    return scale.kind === 'constant' ? ONE : scale;
  });
}

/** Round an axis ux is times the radius, so its scale undoes that too. */
export function radialScale(stretch: Expression, radius: Expression): Expression {
  return divide(ONE, times(stretch, radius));
}
