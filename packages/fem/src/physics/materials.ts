// Looks at diffusion and convection in the middle of each cell, at samples of the parameter box.
import { FieldError, formatPath } from '@ritz/errors';
import { describePoint, evaluate } from '@ritz/expression';
import { dot } from '@ritz/linalg';
import { describePlace } from '@ritz/mesh';
import { variableIndices, type Datum, type Listed } from '../forms/datum.ts';
import { partition, type Domain } from '../forms/domain.ts';

export interface Material {
  /** A scalar, or a symmetric tensor by rows. */
  readonly diffusion: Datum | Listed<readonly Datum[]>;
  readonly convection?: Listed<Datum>;
  readonly reaction?: Datum;
  readonly capacity?: Datum;
  readonly source?: Datum;
}

/** Wiggles start at 1. Above 3 they lose less than half their height from one node to the next. */
const HIGHEST_PECLET = 3;
/** Of a large mesh only so many cells are tried at each sample. */
const MOST_CELLS = 500;

type Vector = readonly number[];

/** Refuses diffusion that is not symmetric positive definite, and warns of a mesh too coarse for convection. */
export function checkMaterials(
  domain: Domain,
  materials: readonly { cells: number[]; properties: Material }[],
): string[] {
  const { algebra, shape, space, geometry } = domain;
  const { dimension } = shape.mesh;
  const axes = [...Array(dimension).keys()];
  const middle = new Array<number>(dimension + 1).fill(1 / (dimension + 1));
  const stride = Math.ceil(shape.pieces.length / MOST_CELLS);
  let worst = { peclet: HIGHEST_PECLET, warnings: [] as string[] };

  for (const { cells, properties } of materials) {
    const { diffusion, convection } = properties;
    const data = 'entries' in diffusion ? diffusion.entries.flat() : [diffusion];
    const indices = new Map(
      [...data, ...(convection?.entries ?? [])].flatMap((d) => [...variableIndices(d.expression)]),
    );
    const isUniform =
      !convection && [...indices.values()].every((i) => i < algebra.parameters.length);
    for (const ofPiece of partition(cells, (cell) => shape.pieces[cell])) {
      const tried = ofPiece.filter((_, k) => (isUniform ? k === 0 : k % stride === 0));
      const map = shape.maps[shape.pieces[ofPiece[0]]];
      for (const sample of algebra.samples) {
        const linear = map.linear.map((row) => row.map((entry) => evaluate(entry, sample)));
        const shift = map.shift.map((entry) => evaluate(entry, sample));
        const carry = (x: Vector): Vector => linear.map((row, i) => dot(row, x) + shift[i]);
        const variables = [...sample];
        const value = ({ expression }: Datum): number => evaluate(expression, variables);
        for (const cell of tried) {
          const reference = geometry.moveTo(cell).place(middle, [0, 0, 0]);
          const place = carry(reference);
          for (const [name, index] of indices) {
            if (index < sample.length) continue;
            variables[index] = (name.endsWith('_ref') ? reference : place)['xyz'.indexOf(name[0])];
          }
          const where = (): string =>
            `at ${describePlace(place)} when ${describePoint(algebra.parameters, sample)}`;
          const tensor = axes.map((i) =>
            axes.map((j) =>
              'entries' in diffusion
                ? value(diffusion.entries[i][j])
                : +(i === j) * value(diffusion),
            ),
          );
          const fault = tensorFault(tensor);
          if (fault)
            throw new FieldError('', diffusion.path, `must be ${fault}, but is not ${where()}`);
          if (convection === undefined) continue;

          const b = convection.entries.map(value);
          const reach = middle.map((_, a) =>
            dot(b, carry([...geometry.corners.subarray(3 * a, 3 * a + 3)])),
          );
          // |b| h / 2k, with the nodes' spacing h and the diffusion k both taken along b.
          const spacing =
            (Math.max(...reach) - Math.min(...reach)) / space.components[0].element.degree;
          const peclet =
            (spacing * dot(b, b)) /
            (2 *
              dot(
                b,
                tensor.map((row) => dot(row, b)),
              ));
          if (!(peclet > worst.peclet)) continue;
          const warning =
            `${formatPath(convection.path)}: the cell Péclet number reaches ${peclet.toPrecision(3)} ` +
            `${where()}, so the finite element solution may oscillate; make the cells there ` +
            `${(peclet / HIGHEST_PECLET).toPrecision(2)} times smaller`;
          worst = { peclet, warnings: [warning] };
        }
      }
    }
  }
  return worst.warnings;
}

function tensorFault(tensor: readonly Vector[]): string | undefined {
  const size = Math.max(...tensor.flat().map(Math.abs));
  if (!Number.isFinite(size)) return 'finite';
  if (tensor.some((row, i) => row.some((x, j) => Math.abs(x - tensor[j][i]) > 1e-12 * size))) {
    return 'symmetric';
  }
  const [[pivot, ...first], ...rest] = tensor;
  if (!(pivot > 0)) return 'positive';
  if (rest.length === 0) return undefined;
  const remainder = first.map((a, i) =>
    first.map((b, j) => {
      const [low, high] = i < j ? [i, j] : [j, i];
      return rest[low][high + 1] - (a * b) / pivot;
    }),
  );
  return tensorFault(remainder) && 'positive definite';
}
