// Refuses a body that its supports leave free to move, and names the motion.
import { FieldError } from '@ritz/errors';
import { isConstant } from '@ritz/expression';
import { dot } from '@ritz/linalg';
import { cross, describePlace } from '@ritz/mesh';
import { partition, type Domain } from '../../forms/domain.ts';
import { connectedParts, joinedBySides, sharedPoints } from '../../space/connected-parts.ts';
import { describeCell } from '../names.ts';
import { springsOf } from './forms.ts';
import { placeOf, SPACE } from './places.ts';
import { checkSprings } from './solids.ts';
import type { Structure } from './structure.ts';

type Vector = readonly number[];

/** A point of the mesh, in one of its cells, that cannot move in this direction. */
interface Stop {
  readonly cell: number;
  readonly corner: number;
  readonly direction: Vector;
}

/** A motion that the stops resist by less than this share of the square of a unit one is free. */
const FREE = 1e-13;
const unit = (axis: number): number[] => SPACE.map((i) => Number(i === axis));

/** Looks at the shape at the box's centre: each connected part, and each part that hangs on a hinge. */
export function checkHeld(structure: Structure): void {
  const { domain, holds, placed, axes } = structure;
  const { dimension, cells } = domain.shape.mesh;
  const corners = dimension + 1;
  checkSprings(structure.problem, domain.algebra.parameters);
  const springs = placed.flatMap(({ sides, condition }) =>
    springsOf(structure, condition).flatMap(({ expression }, axis) =>
      isConstant(expression, 0) ? [] : { sides, direction: unit(axis) },
    ),
  );
  const stops = [...holds, ...springs].flatMap(({ sides, direction }) =>
    sides.flatMap((side) =>
      [...axes, dimension].flatMap((corner) =>
        corner === side % corners ? [] : { cell: Math.floor(side / corners), corner, direction },
      ),
    ),
  );
  const blocks = joinedBySides(domain.sides.twins, corners);
  const shared = sharedPoints(domain.shape.mesh, blocks);
  const hinges = [...cells.keys()]
    .filter((k) => shared.has(cells[k]))
    .flatMap((k) =>
      axes.map((i) => ({ cell: Math.floor(k / corners), corner: k % corners, direction: unit(i) })),
    );
  checkParts(domain, connectedParts(domain.shape.mesh), stops, 'the separate part');
  if (hinges.length > 0) checkParts(domain, blocks, [...stops, ...hinges], 'the hinged part');
}

function checkParts(domain: Domain, parts: Int32Array, stops: readonly Stop[], noun: string): void {
  const firstCells = new Map<number, number>();
  parts.forEach((part, cell) => firstCells.has(part) || firstCells.set(part, cell));
  const byPart = new Map(
    partition(stops, ({ cell }) => parts[cell]).map((own) => [parts[own[0].cell], own]),
  );
  const faults = [...firstCells].flatMap(([part, cell]) => {
    const motions = freeMotions(domain, byPart.get(part) ?? []);
    if (motions.length === 0) return [];
    const place = describePlace(placeOf(domain, cell, 0).slice(0, domain.shape.mesh.dimension));
    const subject =
      firstCells.size === 1
        ? 'the body'
        : `${noun} at ${place}, in ${describeCell(domain.shape, cell)},`;
    return `${subject} is free to ${new Intl.ListFormat('en-GB').format(motions)}`;
  });
  if (faults.length === 0) return;
  const more = faults.splice(5).length;
  throw new FieldError(
    '',
    ['physics', 'boundaries'],
    `${faults.join('; ')}${more > 0 ? `; and so are ${more} more parts` : ''}. Hold it with a ` +
      'boundary that is clamped or a plane of symmetry, or has a "displacement" or a "spring"',
  );
}

/** In words. Each is the first, of the translations and then the rotations, that depends on earlier ones. */
function freeMotions(domain: Domain, stops: readonly Stop[]): string[] {
  const { dimension } = domain.shape.mesh;
  const kinds = domain.axisymmetric ? [1] : dimension === 2 ? [0, 1, 5] : [0, 1, 2, 3, 4, 5];
  const places = stops.map(({ cell, corner }) => placeOf(domain, cell, corner));
  const middle = SPACE.map((i) => places.reduce((sum, x) => sum + x[i] / places.length, 0));
  const reach =
    places.reduce(
      (most, x) => Math.max(most, Math.hypot(...x.map((own, i) => own - middle[i]))),
      0,
    ) || 1;
  const rows = stops.map(({ direction }, k) => {
    const along = SPACE.map((i) => direction[i] ?? 0);
    const arm = places[k].map((x, i) => (x - middle[i]) / reach);
    return [...along, ...cross(arm, along)];
  });
  const resisted: { motion: number[]; effects: number[] }[] = [];
  return kinds.flatMap((kind) => {
    let motion = [0, 1, 2, 3, 4, 5].map((k) => Number(k === kind));
    let effects = rows.map((row) => row[kind]);
    for (const earlier of resisted) {
      const share = dot(effects, earlier.effects) / dot(earlier.effects, earlier.effects);
      motion = motion.map((x, k) => x - share * earlier.motion[k]);
      effects = effects.map((x, k) => x - share * earlier.effects[k]);
    }
    if (dot(effects, effects) > FREE * rows.length) {
      resisted.push({ motion, effects });
      return [];
    }
    const [shift, spin] = [motion.slice(0, 3), motion.slice(3)];
    if (kind < 3) return `slide along ${describeDirection(shift, dimension)}`;
    const centre = cross(spin, shift).map((x, i) => middle[i] + (reach * x) / dot(spin, spin));
    const through = describePlace(tidied(centre, reach).slice(0, dimension));
    if (dimension === 2) return stops.length > 0 ? `turn about ${through}` : 'turn';
    const axis = describeDirection(spin, dimension);
    return stops.length > 0
      ? `turn about the line along ${axis} through ${through}`
      : `turn about ${axis}`;
  });
}

function describeDirection(vector: Vector, dimension: number): string {
  const length = Math.hypot(...vector);
  const direction = tidied(
    vector.map((x) => x / length),
    1,
  );
  const axis = direction.findIndex((x) => Math.abs(x) === 1);
  return axis >= 0 ? 'xyz'[axis] : describePlace(direction.slice(0, dimension));
}

function tidied(vector: Vector, size: number): number[] {
  return vector.map((x) => (Math.abs(x) < 1e-6 * size ? 0 : Number(x.toPrecision(6))));
}
