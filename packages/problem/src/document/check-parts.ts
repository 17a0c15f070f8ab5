import { entryOf } from '../physics/table.ts';
import { formulasOf, outputsOf } from './affine-parts.ts';
import { checkExactPoints } from './check-exact-points.ts';
import { formulaReader } from './definitions.ts';
import { checkGeometry } from './drawing.ts';
import { fail, parameterBox } from './formulas.ts';
import { PHYSICS_OUTPUT } from './physics-output.ts';
import { readControl } from './read-control.ts';
import { readExpressions, withoutExpressions } from './read-expressions.ts';
import { readFrequencies } from './read-frequencies.ts';
import { extremeEntry } from './read-extremes.ts';
import { readOutputs } from './read-outputs.ts';
import { readTime } from './read-time.ts';
import type { ProblemDocument } from './schema.ts';

/** Checks that a document states its problem in one way, and reads all its expressions. */
export function checkParts(whole: ProblemDocument): void {
  const document = withoutExpressions(whole);
  const { system, physics } = document;
  const parameters = parameterBox(document);
  const formula = formulaReader(document);
  readExpressions(whole);
  checkExactPoints(document, parameters);
  const shapeKey = (['geometry', 'mesh'] as const).find((key) => document[key]);
  for (const name of Object.keys(document.outputs ?? {})) extremeEntry(document, name);
  if (system) {
    const stray = physics ? 'physics' : shapeKey;
    if (stray) fail([stray], 'does not go with "system", which has its own matrices; remove one');
    for (const [entry, path] of outputsOf(document)) {
      const key = Object.keys(entry).find((key) => key in PHYSICS_OUTPUT);
      if (key) fail([...path, key], 'needs "physics"; with "system" write "linear" or "quadratic"');
    }
    for (const [text, path] of formulasOf(document)) formula(text, path);
    if (readFrequencies(document).length === 0 && !system.load)
      fail(['system'], 'the key "load" is missing; add it');
    readTime(document, formula);
    return;
  }
  if (physics === undefined) {
    fail(
      [],
      shapeKey
        ? 'the key "physics" is missing; add it, to say what to solve on the shape'
        : 'there is nothing to solve; add "physics" with "geometry" or "mesh", or else "system"',
    );
  }
  if (!shapeKey) fail(['physics'], 'needs a shape; add "geometry", or "mesh" with a "file"');
  checkGeometry(document, formula);
  entryOf(physics).read(physics, formula);
  readFrequencies(document);
  readTime(document, formula);
  const context = { physics, parameters, formula };
  readControl(physics, readOutputs(document, context), context);
}
