// A stretch along one axis turns a rotation of the mesh into a strain, which a slender part resists
// far more than it resists bending. With each component of the displacement divided by the stretch
// along its axis, a rotation stays one, and the operator stays near its own at the box's centre.
import { divide, evaluate, isConstant, ONE, type Expression } from '@ritz/expression';
import { boxSamples } from '@ritz/mesh';
import { partition, type Domain } from '../../forms/domain.ts';

/** For each axis, one over the stretch that most of the shape has along it, if there is one. */
export function displacementScales({ shape, geometry, algebra }: Domain): Expression[] {
  const { parameters } = algebra;
  // The algebra's own samples would give other unknowns where it is pinned to a point.
  const samples = boxSamples(parameters, [...parameters.keys()]);
  const volumes = new Float64Array(shape.maps.length);
  shape.pieces.forEach((piece, cell) => (volumes[piece] += geometry.moveTo(cell).volume));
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
    return !most || stretch(most[0]).kind === 'constant' ? ONE : divide(ONE, stretch(most[0]));
  });
}
