// What a model keeps of a structure for its stability bound. docs/contributing/elasticity.md derives it.
import { Doubles } from '@ritz/model';
import Type, { type Static } from 'typebox';

const Index = Type.Integer({ minimum: 0 });
const Size = Type.Number({ minimum: 0 });
const Numbers = Type.Array(Type.Number());

/** Each query factorises a matrix with up to three rows for each. */
export const MOST_BLOCKS = 400;

const Piece = Type.Object({
  /** The shear and bulk moduli times the thickness, and then the map by rows. */
  entries: Type.Array(Type.String()),
  /** Whether unknowns that rotate it at one point may strain it at another. */
  turns: Type.Boolean(),
  /** Round an axis: two coordinates for each point at which its radius may change most. */
  corners: Numbers,
});

/** A connected part of a piece. Its rotation, less the mean, is in square at most `korn` times its strain. */
const Block = Type.Object({ piece: Index, volume: Size, korn: Size });

/** The slope of the displacement along a surface: one that two blocks share, or one that is supported. */
const Link = Type.Object({
  /** Over a block's ends, Σ |slope − mean rotation · tangent|² / compliance is at most its strain's square. */
  ends: Type.Array(Type.Object({ block: Index, tangent: Numbers, compliance: Size }), {
    minItems: 1,
    maxItems: 2,
  }),
  /** The orthonormal directions in which it is shared or held, or else is resisted by a spring. */
  rows: Type.Array(Type.Object({ direction: Numbers, spring: Type.Optional(Index) }), {
    maxItems: 3,
  }),
});

export const KornData = Type.Object({
  method: Type.Literal('korn'),
  axisymmetric: Type.Boolean(),
  /** The point at which the operator is X. */
  centre: Numbers,
  /** One for each axis. */
  scales: Type.Array(Type.String(), { minItems: 2, maxItems: 3 }),
  pieces: Type.Array(Piece, { minItems: 1 }),
  springs: Type.Array(Type.Object({ piece: Index, axis: Index, stiffness: Type.String() })),
  /** There are none unless a piece turns. */
  blocks: Type.Array(Block, { maxItems: MOST_BLOCKS }),
  links: Type.Array(Link),
  /** The exact form at the centre is at least `share` times X, and term q may fall short by θ_q slack_q. */
  share: Type.Number({ minimum: 0, maximum: 1 }),
  slack: Doubles,
  /** Whether that is in X plus ∫ 2 μ |∇u|², and not in X. */
  withSlopes: Type.Boolean(),
});
export type KornData = Static<typeof KornData>;

/** The scales, the springs, and then each piece's entries. */
export function kornExpressions({ scales, springs, pieces }: KornData): string[] {
  return [
    ...scales,
    ...springs.map(({ stiffness }) => stiffness),
    ...pieces.flatMap(({ entries }) => entries),
  ];
}

/** Whether every index and length fits. */
export function kornFits(data: KornData, parameters: number): boolean {
  const { axisymmetric, centre, scales, pieces, springs, blocks, links, withSlopes } = data;
  const d = scales.length;
  return (
    centre.length === parameters &&
    !(axisymmetric && d === 3) &&
    pieces.every(
      ({ entries, corners, turns }) =>
        entries.length === 2 + d * (d + 1) &&
        corners.length % 2 === 0 &&
        corners.length > 0 === axisymmetric &&
        (!(turns || withSlopes) || blocks.length > 0),
    ) &&
    [...springs, ...blocks].every(({ piece }) => piece < pieces.length) &&
    springs.every(({ axis }) => axis < d) &&
    links.every(
      ({ ends, rows }) =>
        ends.every(({ block, tangent }) => block < blocks.length && tangent.length === d) &&
        rows.every(
          ({ direction, spring = -1 }) => direction.length === d && spring < springs.length,
        ),
    )
  );
}
