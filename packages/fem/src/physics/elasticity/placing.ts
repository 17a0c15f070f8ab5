// Where a structure's supports and loads are, and the places at which one has no meaning.
import { FieldError } from '@ritz/errors';
import { format, isConstant } from '@ritz/expression';
import type { Domain } from '../../forms/domain.ts';
import { sidesByCondition } from '../names.ts';
import type { ElasticProblem, Support } from './problem.ts';
import type { Elastic } from './solids.ts';

export interface Placed {
  readonly name: string;
  readonly sides: number[];
  readonly condition: Support;
}

/** A round body's axis is a line inside it, so a boundary's part on the axis has no condition. */
export function placeSupports(
  domain: Domain,
  { boundaries }: ElasticProblem,
  solids: readonly Elastic[],
): Placed[] {
  return sidesByCondition(domain, boundaries).flatMap((own) => {
    checkThickness(domain, own, solids);
    const sides = own.sides.filter((side) => !domain.isOnAxis(side));
    if (sides.length > 0 || own.sides.length === 0) return { ...own, sides };
    if (holdsByItself(own.condition)) return [];
    const fault = 'it lies on the axis, which is inside the body and takes no support or load';
    throw new FieldError('', own.condition.path, `${fault}; remove it`);
  });
}

/** Whether it says no more than is true of any axis: that it stays where it is in x. */
function holdsByItself({
  kind,
  displacement,
  spring,
  traction,
  pressure,
  force,
}: Support): boolean {
  const [radial, axial] = displacement?.entries ?? [];
  if (kind === 'clamped' || (axial ?? spring ?? traction ?? pressure ?? force)) return false;
  return radial === undefined || isConstant(radial.expression, 0);
}

/** Between two thicknesses there are two areas, so what is given for each unit of area has two meanings. */
function checkThickness(
  { shape, sides: { twins } }: Domain,
  { sides, condition: { path, traction, spring } }: Placed,
  solids: readonly Elastic[],
): void {
  if (!traction && !spring) return;
  const depthAt = (side: number): string =>
    format(solids[shape.pieces[Math.floor(side / (shape.mesh.dimension + 1))]].depth);
  if (sides.every((side) => twins[side] < 0 || depthAt(side) === depthAt(twins[side]))) return;
  const fault = 'this boundary lies between two thicknesses, so it has two areas';
  const remedy = traction ? 'give a "force"' : 'move it into one region';
  throw new FieldError('', [...path, traction ? 'traction' : 'spring'], `${fault}; ${remedy}`);
}
