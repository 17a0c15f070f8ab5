import { FieldError, formatPath } from '@ritz/errors';
import { describePoint, type Parameter } from '@ritz/expression';
import { findFolds, unprovedWarning } from '../folds.ts';
import { Groups } from '../groups.ts';
import type { AffineMap, Shape } from '../shape.ts';
import { choosePartition } from './choose-partition.ts';
import type { Drawing, Sizing } from './drawing.ts';
import { cellsOver, extrude, stack, type Section } from './extrude.ts';
import { meshPartition } from './fine-mesh.ts';
import { layOut, type Layout } from './layout.ts';
import type { Partition, Stray } from './partition.ts';
import { toAffineMap } from './piece-map.ts';
import { withRibs } from './ribs.ts';
import { SampledBox } from './sampled-box.ts';
import { checkCellCount, Sizes } from './sizes.ts';

/** How often a fold between the samples is added to them, for another try. */
const MOST_RETRIES = 4;

/** Cuts a drawing into pieces that move affinely, and meshes it at the box's centre. */
export function drawShape(
  drawing: Drawing,
  sizing: Sizing,
  parameters: readonly Parameter[],
  mostCells: number,
): Shape {
  const { layout, partition, maps, warnings } = unfoldedPieces(drawing, sizing, parameters);
  const sizes = new Sizes(drawing, layout, partition, sizing);
  const { members } = layout.regions;
  const slabs = drawing.layers && stack(drawing.layers, members, sizes.size, parameters);
  const fewest = sizes.fewestCells.map((count, region) => count * cellsOver(region, slabs));
  checkCellCount(
    fewest.reduce((sum, count) => sum + count),
    mostCells,
  );
  const ribbed = withRibs(partition, sizes);
  const section = {
    mesh: meshPartition(layout, ribbed, sizes, mostCells),
    borders: ribbed.borders,
    maps,
    members,
  };
  return {
    ...(slabs ? extrude(section, slabs, parameters, mostCells) : flat(section)),
    warnings,
  };
}

function unfoldedPieces(
  drawing: Drawing,
  sizing: Sizing,
  parameters: readonly Parameter[],
): { layout: Layout; partition: Partition; maps: AffineMap[]; warnings: string[] } {
  const folds: (readonly number[])[] = [];
  for (;;) {
    const layout = layOut(drawing, new SampledBox(parameters, drawing, folds));
    const partition = choosePartition(layout, drawing.guides, sizing.curveTolerance);
    const maps = partition.maps.map((map) => toAffineMap(map, layout.extent));
    const { found, unproved } = findFolds(
      maps.map(({ linear }) => linear),
      parameters,
    );
    const regionOf = (map: number): string[] => {
      const sides = partition.borders.flatMap(({ left, right }) => [left, right]);
      const { region } = sides.find((side) => side?.map === map)!;
      return ['geometry', 'regions', layout.regions.names[region]];
    };
    if (!found) {
      const doubts = unproved.map((map) => unprovedWarning(formatPath(regionOf(map))));
      const strays = partition.strays.map((stray) => describeStray(stray, layout.box));
      return { layout, partition, maps, warnings: [...new Set(doubts), ...strays] };
    }
    const { matrix, point } = found;
    if (folds.push(point) > MOST_RETRIES) {
      const fault = `a piece folds when ${describePoint(parameters, point)}`;
      throw new FieldError('', regionOf(matrix), `${fault}; narrow the ranges, or add "guides"`);
    }
  }
}

function describeStray({ path, gap, sample, tolerance }: Stray, box: SampledBox): string {
  const where = describePoint(box.parameters, box.samples[sample]);
  const over = gap > tolerance ? ', which is over "curveTolerance" even with the most pieces' : '';
  return (
    `${formatPath(path)}: the curve does not move affinely; the mapped boundary strays from it ` +
    `by up to ${gap.toPrecision(2)} (when ${where})${over}`
  );
}

function flat({ mesh, borders, maps, members }: Section): Omit<Shape, 'warnings'> {
  const [regions, boundaries] = [new Groups(), new Groups()];
  for (const [name] of members) regions.add(name, []);
  mesh.sides.forEach(({ region }, t) => regions.add(members[region][0], [t]));
  mesh.chains.forEach((chain, index) => {
    for (const name of borders[index].boundaries) {
      chain.slice(1).forEach((to, k) => boundaries.add(name, [chain[k], to]));
    }
  });
  return {
    mesh: {
      dimension: 2,
      points: Float64Array.from(mesh.points.flat()),
      cells: Int32Array.from(mesh.triangles),
      regions: regions.finish(),
      boundaries: boundaries.finish(),
    },
    maps,
    pieces: Int32Array.from(mesh.sides, ({ map }) => map),
    curves: mesh.curves,
  };
}
