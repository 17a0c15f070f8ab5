// From the document's `geometry` and `mesh` to expressions. Only types come from @ritz/fem, so the
// API can run this as a check.
import { unknownName, type FieldPath } from '@ritz/errors';
import { add, call, negate, ONE, subtract, times, ZERO, type Expression } from '@ritz/expression';
import type { Drawing, DrawnPoint, Layer, Loop, Stroke } from '@ritz/mesh';
import { fail, type FormulaReader } from './formulas.ts';
import type { Edge, Face, Geometry, MeshOptions, Names, Outline, Point } from './geometry.ts';
import { LIMITS } from './limits.ts';

export interface ShapeKeys {
  readonly geometry?: Geometry;
  readonly mesh?: MeshOptions;
}

const OF_ANY_MESH = ['tolerance', 'estimateError'];

/** Every check of `geometry` and `mesh` that needs no file and no meshing. */
export function checkGeometry({ geometry, mesh = {} }: ShapeKeys, formula: FormulaReader): void {
  const { file, maps, scale, ...others } = mesh;
  if (geometry === undefined) {
    if (file === undefined) fail(['mesh'], 'there is no shape; add "geometry", or "file" here');
    for (const key of Object.keys(others).filter((own) => !OF_ANY_MESH.includes(own))) {
      fail(['mesh', key], 'applies to a drawn geometry; to refine a mesh file, give "tolerance"');
    }
    readMaps(mesh, formula);
    return;
  }
  if (file !== undefined) fail(['mesh', 'file'], 'give either "geometry" or a mesh file, not both');
  if (scale) fail(['mesh', 'scale'], 'applies to a mesh file; draw in the units that you want');
  if (maps) fail(['mesh', 'maps'], 'applies to a mesh file; a drawing moves with its points');
  const { regions, points } = readDrawing(geometry, formula);
  const strokes = regions.flatMap(({ loops }) => loops.flatMap((loop) => loop.strokes));
  if (strokes.length > LIMITS.edges) {
    fail(['geometry'], `has ${strokes.length} edges, over the limit of ${LIMITS.edges}`);
  }
  const names = new Set([
    ...regions.map(({ name }) => name),
    ...strokes.flatMap(({ boundaries }) => boundaries),
    ...points.keys(),
  ]);
  for (const name of Object.keys(mesh.sizes ?? {})) {
    if (names.has(name)) continue;
    fail(['mesh', 'sizes', name], unknownName('region, boundary or point', name, [...names]));
  }
}

/** For each region, its coordinates as expressions of the parameters and then x, y and z. */
export function readMaps(mesh: MeshOptions, formula: FormulaReader): Map<string, Expression[]> {
  return new Map(
    Object.entries(mesh.maps ?? {}).map(([name, texts]) => [
      name,
      texts.map((text, i) =>
        formula(text, ['mesh', 'maps', name, i], ['x', 'y', 'z'].slice(0, texts.length)),
      ),
    ]),
  );
}

export function readDrawing(geometry: Geometry, formula: FormulaReader): Drawing {
  const reader = new OutlineReader(geometry, formula);
  return {
    points: reader.points,
    regions: Object.entries(geometry.regions).map(([name, { outline, holes = [] }]) => {
      const path = ['geometry', 'regions', name];
      const inner = holes.map((hole, i) => reader.loop(hole, [...path, 'holes', i]));
      return { name, loops: [reader.loop(outline, [...path, 'outline']), ...inner] };
    }),
    guides: (geometry.guides ?? []).map((at, i) => reader.point(at, ['geometry', 'guides', i])),
    layers: readLayers(geometry, formula),
  };
}

function list(names: Names = []): string[] {
  return [names].flat();
}

function readLayers({ regions, extrude }: Geometry, formula: FormulaReader): Layer[] | undefined {
  return extrude?.map((layer, index) => {
    const path = ['geometry', 'extrude', index];
    const byRegion = <T>(key: string, entries: [string, T][], valid: string[]): Map<string, T> => {
      const stray = entries.find(([name]) => !valid.includes(name));
      if (stray) fail([...path, key], unknownName('region', stray[0], valid));
      return new Map(entries);
    };
    const given = layer.regions ?? Object.keys(regions);
    const names = byRegion<string>(
      'regions',
      Array.isArray(given) ? given.map((name) => [name, name]) : Object.entries(given),
      Object.keys(regions),
    );
    const held = [...names.keys()];
    const face = (key: string, value: Face = []): Map<string, string[]> =>
      typeof value === 'string' || Array.isArray(value)
        ? new Map(held.map((name) => [name, list(value)]))
        : byRegion(
            key,
            Object.entries(value).map(([name, boundaries]) => [name, list(boundaries)]),
            held,
          );
    return {
      thickness: formula(layer.thickness, [...path, 'thickness']),
      regions: names,
      bottom: face('bottom', layer.bottom),
      top: face('top', layer.top),
      cells: layer.cells,
    };
  });
}

class OutlineReader {
  readonly points = new Map<string, DrawnPoint>();

  constructor(
    geometry: Geometry,
    private readonly formula: FormulaReader,
  ) {
    for (const [name, at] of Object.entries(geometry.points ?? {})) {
      this.points.set(name, this.pair(at, ['geometry', 'points', name]));
    }
  }

  point(point: Point, path: FieldPath): DrawnPoint {
    if (typeof point !== 'string') return this.pair(point, path);
    return (
      this.points.get(point) ?? fail(path, unknownName('point', point, [...this.points.keys()]))
    );
  }

  loop(outline: Outline, path: FieldPath): Loop {
    if (Array.isArray(outline)) return this.path(outline, path);
    if ('rectangle' in outline) {
      const { rectangle, boundary = [] } = outline;
      const corners = rectangle.map((at, i) => this.point(at, [...path, 'rectangle', i]));
      const whole = typeof boundary === 'string' || Array.isArray(boundary);
      const side = (key: 'left' | 'right' | 'bottom' | 'top'): string[] =>
        list(whole ? boundary : boundary[key]);
      const [[x0, y0], [x1, y1]] = corners;
      const line = (to: DrawnPoint, boundaries: string[]): Stroke => ({ path, boundaries, to });
      const strokes = [
        line([x1, y0], side('bottom')),
        line([x1, y1], side('right')),
        line([x0, y1], side('top')),
        line([x0, y0], side('left')),
      ];
      return { path, start: [x0, y0], strokes, namedSides: !whole };
    }
    const boundaries = list(outline.boundary);
    if ('circle' in outline) {
      const radius = this.formula(outline.circle.radius, [...path, 'circle', 'radius']);
      const centre = this.point(outline.circle.centre, [...path, 'circle', 'centre']);
      return quarters(path, boundaries, centre, [radius, radius], ZERO);
    }
    const { centre, axes, angle = 0 } = outline.ellipse;
    return quarters(
      path,
      boundaries,
      this.point(centre, [...path, 'ellipse', 'centre']),
      this.pair(axes, [...path, 'ellipse', 'axes']),
      this.formula(angle, [...path, 'ellipse', 'angle']),
    );
  }

  private path(items: readonly (Point | Edge)[], path: FieldPath): Loop {
    const strokes = items.map((item, i) =>
      typeof item === 'string' || Array.isArray(item)
        ? { path: [...path, i], boundaries: [], to: this.point(item, [...path, i]) }
        : this.stroke(item, [...path, i]),
    );
    const [first] = strokes;
    if ('curve' in first) return { path, strokes };
    if (first.arc || first.boundaries.length > 0) {
      fail(first.path, 'an outline starts with a point or a curve; put its start before this edge');
    }
    return { path, start: first.to, strokes: strokes.slice(1) };
  }

  private stroke(edge: Edge, path: FieldPath): Stroke {
    const needs = { s: 'curve', centre: 'to', turn: 'centre', axes: 'centre', angle: 'axes' };
    for (const [key, other] of Object.entries(needs)) {
      if (key in edge && !(other in edge)) fail([...path, key], `needs "${other}" beside it`);
    }
    const common = { path, boundaries: list(edge.boundary) };
    if (edge.curve && edge.to === undefined) {
      const range: DrawnPoint = edge.s ? this.pair(edge.s, [...path, 's']) : [ZERO, ONE];
      return { ...common, curve: this.pair(edge.curve, [...path, 'curve'], ['s']), range };
    }
    if (edge.curve || edge.to === undefined) fail(path, 'an edge needs either "to" or "curve"');
    const to = this.point(edge.to, [...path, 'to']);
    if (edge.centre === undefined) return { ...common, to };
    const arc = {
      centre: this.point(edge.centre, [...path, 'centre']),
      axes: edge.axes && this.pair(edge.axes, [...path, 'axes']),
      angle: this.formula(edge.angle ?? 0, [...path, 'angle']),
      turn: edge.turn,
    };
    return { ...common, to, arc };
  }

  private pair(texts: (number | string)[], path: FieldPath, extra?: string[]): DrawnPoint {
    return [
      this.formula(texts[0], [...path, 0], extra),
      this.formula(texts[1], [...path, 1], extra),
    ];
  }
}

/** A whole ellipse, as four arcs between the ends of its axes. */
function quarters(
  path: FieldPath,
  boundaries: string[],
  centre: DrawnPoint,
  axes: DrawnPoint,
  angle: Expression,
): Loop {
  const [cos, sin] = [call('cos', angle), call('sin', angle)];
  const at = (u: Expression, v: Expression): DrawnPoint => [
    add(centre[0], subtract(times(cos, u), times(sin, v))),
    add(centre[1], add(times(sin, u), times(cos, v))),
  ];
  const [a, b] = axes;
  const ends = [at(ZERO, b), at(negate(a), ZERO), at(ZERO, negate(b)), at(a, ZERO)];
  const arc = { centre, axes, angle };
  return { path, start: ends[3], strokes: ends.map((to) => ({ path, boundaries, to, arc })) };
}
