import { refineShape } from '@ritz/mesh';
import { answersOf } from '@ritz/operations';
import { buildSystem } from '@ritz/problem';
import { parseDocument } from '@ritz/problem/document';
import { parse } from 'yaml';
import { FullProblem, train } from '../../src/index.ts';

/** `keys` are a document's, or their YAML, with each parameter's range under `box`. */
export function build(keys, { files = {}, refine = false } = {}) {
  const { box = { a: [1, 2] }, ...rest } = typeof keys === 'string' ? parse(keys) : keys;
  const parameters = Object.entries(box).map(([name, [min, max]]) => ({ name, min, max }));
  const document = parseDocument({ version: 1, name: 'test', parameters, ...rest });
  const system = buildSystem({ document, files: new Map(Object.entries(files)) });
  return refine ? refined(system) : system;
}

/** On its mesh with every edge halved, however many cells that makes. */
export function refined(system) {
  const { shape, on } = system.meshed();
  return on(refineShape(shape));
}

export const outputsAt = (system, point) => new FullProblem(system).solve(point).outputs;

export function trained(system) {
  const { model, field } = train(system);
  return { id: 'id', system, model, field, answers: answersOf('id', model) };
}
