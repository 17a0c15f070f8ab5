import type { RitzClient } from '@ritz/client';
import type { FieldArrays, FieldQuery, ModelSummary } from '@ritz/model';
import { useState } from 'preact/hooks';
import { arrowSpacing, isVector, type Stage } from '../field/paint-field.ts';
import { boxAround, type Box } from '../field/picture.ts';
import { inSpace, surfaceOf } from '../field/surface.ts';
import { pointAt } from '../point.ts';
import { useServer } from '../server.ts';
import { useAnswer, type Answer } from '../use-answer.ts';
import { fetchField } from './fetch-field.ts';

const FLOW = 'velocity';
const DISPLACEMENT = 'displacement';

/** What is the same at every parameter point, and so is fetched once. */
export interface Setting {
  /** The fields that can be shown. */
  readonly names: readonly string[];
  /** Those that only a steady state has. */
  readonly responses: readonly string[];
  readonly vectors: readonly string[];
  /** A model from matrices has none. */
  readonly stage?: Stage & { readonly frame: Box };
}

export interface FieldState {
  readonly setting: Answer<string, Setting>;
  readonly names: readonly string[];
  readonly name?: string;
  choose(name: string): void;
  /** Undefined if there is no vector to show. */
  readonly showsArrows?: boolean;
  showArrows(shows: boolean): void;
  /** Undefined unless the shape is a structure. */
  readonly deforms?: boolean;
  deform(deforms: boolean): void;
  /** The first of its fields is for the colours, and the vector among them for the arrows or the deformation. */
  readonly query?: FieldQuery;
  readonly answer: Answer<FieldQuery, FieldArrays>;
}

export function isMode(name = ''): boolean {
  return /^mode\d+$/.test(name);
}

/** The field that moves a structure while another is shown on it. */
export function movingField(shown: string): string {
  return isMode(shown) ? shown : DISPLACEMENT;
}

export function useField(model: ModelSummary, at: FieldQuery): FieldState {
  const { client } = useServer();
  const setting = useAnswer(
    () => fetchSetting(client, model),
    model.withoutSource ? undefined : model.id,
  );
  const { names: own = [], responses = [], vectors = [] } = setting.last?.value ?? {};
  const names = at.state === undefined ? [...own, ...responses] : own;
  const [chosen, choose] = useState<string>();
  const [wantsArrows, showArrows] = useState(true);
  const [wantsDeformed, deform] = useState(true);
  const name =
    [chosen, FLOW, 'vonMises'].find((candidate) => names.includes(candidate ?? '')) ?? names.at(0);
  const isStructure = vectors.some((own) => own === DISPLACEMENT || isMode(own));
  const vector = isStructure
    ? name && movingField(name)
    : [name, FLOW].find((candidate) => vectors.includes(candidate ?? ''));
  const showsArrows = vector === undefined || isStructure ? undefined : wantsArrows;
  const deforms = isStructure ? wantsDeformed : undefined;

  const others =
    vector !== undefined && vector !== name && (deforms ?? showsArrows) ? [vector] : [];
  const query: FieldQuery | undefined =
    name === undefined ? undefined : { ...at, fields: [name, ...others], mesh: 'points' };
  const answer = useAnswer((query: FieldQuery) => fetchField(client, model.id, query), query);
  return { setting, names, name, choose, showsArrows, showArrows, deforms, deform, query, answer };
}

async function fetchSetting(client: RitzClient, model: ModelSummary): Promise<Setting> {
  const ask = (share: number, options?: Partial<FieldQuery>): Promise<FieldArrays> =>
    fetchField(client, model.id, { parameters: pointAt(model.parameters, share), ...options });
  const { fields, mesh, others: responses = [] } = await ask(0.5);
  if (!mesh?.cells) return { names: Object.keys(fields), responses, vectors: [] };

  const cells = { dimension: mesh.dimension, degree: mesh.degree, cells: mesh.cells };
  const points = inSpace(mesh.points, mesh.dimension);
  const surface = surfaceOf(cells, points);
  const ends = await Promise.all([0, 1].map((end) => ask(end, { fields: [], mesh: 'points' })));
  const frame = ends.reduce(
    (box, end) => boxAround(inSpace(end.mesh!.points, mesh.dimension), box),
    boxAround(points),
  );
  const names = Object.keys(fields).filter((name) => fields[name].location !== undefined);
  return {
    names,
    responses,
    vectors: names.filter((name) => isVector(fields[name])),
    stage: { mesh: cells, surface, spacing: arrowSpacing(cells, surface, points), frame },
  };
}
