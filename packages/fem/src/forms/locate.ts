import { InputError } from '@ritz/errors';
import { describePoint, evaluate, format, type Expression } from '@ritz/expression';
import { describePlace, samplesFor } from '@ritz/mesh';
import { toPolynomial } from '../algebra/convert.ts';
import { difference, monomial } from '../algebra/polynomial.ts';
import type { Domain } from './domain.ts';
import { Patch } from './patch.ts';

/** In barycentric coordinates, and relative to the mesh's extent. */
const ROUNDING = 1e-9;

/** The point of the mesh with these coordinates of its own. */
export function meshPoint(domain: Domain, point: readonly number[]): Patch {
  checkCount(domain, point);
  return find(domain, () => point, describePlace(point)).patch;
}

/** The point of the mesh that is at this physical place for all parameters. */
export function physicalPoint(domain: Domain, place: readonly Expression[]): Patch {
  checkCount(domain, place);
  const { algebra, shape } = domain;
  const [centre] = algebra.samples;
  const target = place.map((entry) => evaluate(entry, centre));
  const pulled = shape.maps.map(({ shift }, piece) => {
    const rows = domain.pullBack(piece).inverseTranspose;
    const offset = target.map((x, i) => x - evaluate(shift[i], centre));
    return offset.map((_, j) =>
      offset.reduce((total, x, i) => total + algebra.atSamples(rows[i][j])[0] * x, 0),
    );
  });
  const where = `${describePlace(target)}, at ${describePoint(algebra.parameters, centre)},`;
  const { patch, piece } = find(domain, (own) => pulled[own], where);
  const carried = domain.pullBack(piece).place(pulled[piece].map((x) => monomial(x)));
  const gaps = carried.map((x, i) =>
    algebra.toExpression(difference(x, toPolynomial(algebra, place[i]))),
  );
  const strays = [...algebra.samples, ...samplesFor(place, algebra.parameters)].some((point) =>
    gaps.some((gap) => Math.abs(evaluate(gap, point)) > ROUNDING * domain.extent),
  );
  if (!strays) return patch;
  const path = carried.map((x) => format(algebra.toExpression(x))).join(', ');
  throw new InputError(
    'the mesh moves past this point as the parameters change, so its value is not affine; ' +
      `follow the mesh, whose point there is at [${path}], by "atReference": ` +
      `[${describePlace(pulled[piece]).slice(1, -1)}]`,
  );
}

function checkCount({ shape }: Domain, { length }: readonly unknown[]): void {
  const { dimension } = shape.mesh;
  if (length !== dimension) throw new InputError(`needs ${dimension} coordinates, not ${length}`);
}

function find(
  domain: Domain,
  inPiece: (piece: number) => readonly number[],
  where: string,
): { patch: Patch; piece: number } {
  let best = { cell: 0, lambda: [0], depth: -Infinity };
  let isOnCut = false;
  domain.shape.pieces.forEach((piece, cell) => {
    const lambda = domain.geometry.moveTo(cell).barycentric(inPiece(piece));
    const depth = Math.min(...lambda);
    if (depth > best.depth) best = { cell, lambda, depth };
    // At a node, the best cell may be one that touches the cut with no facet.
    isOnCut ||=
      depth >= -ROUNDING &&
      lambda.some(
        (share, corner) => share < ROUNDING && domain.space.cut?.has(cell * lambda.length + corner),
      );
  });
  const { cell, lambda, depth } = best;
  if (depth < -ROUNDING) {
    throw new InputError(
      `${where} is outside the mesh; on a curved boundary, move it in past the straight facets`,
    );
  }
  if (isOnCut) {
    throw new InputError(
      `${where} is on a contact, where the solution has two values; move it a little to one side`,
    );
  }
  const patch = new Patch(domain, [cell], { kind: 'point', lambda });
  return { patch, piece: domain.shape.pieces[cell] };
}
