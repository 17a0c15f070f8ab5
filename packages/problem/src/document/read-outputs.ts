// From the outputs of a physics document to expressions, with only types from @ritz/fem.
import { unknownName, type FieldPath } from '@ritz/errors';
import type { Parameter } from '@ritz/expression';
import type {
  Datum,
  HeatFlowRequest,
  Listed,
  OutputPart,
  Quantity,
  StructuralQuantity,
} from '@ritz/fem';
import { outputsOf } from './affine-parts.ts';
import { fail, type FormulaReader } from './formulas.ts';
import { HEAT_FLOW, readHeatFlow } from '../physics/diffusion/read-flow.ts';
import { readStructural } from '../physics/elasticity/read-quantity.ts';
import type { Physics } from '../physics/table.ts';
import { DataReader, readNames } from './read-data.ts';
import { extremeEntry, readExtreme, type ExtremeRequest } from './read-extremes.ts';
import type { OutputEntry, ProblemDocument } from './schema.ts';
import { POSITION } from './symbols.ts';
import { entryOf, symbolsOf } from '../physics/table.ts';

export interface OutputParts {
  readonly name: string;
  readonly parts: readonly OutputPart[];
  readonly quantities: readonly Quantity[];
  readonly flows?: readonly HeatFlowRequest[];
  readonly structural?: readonly StructuralQuantity[];
  /** The parameter point whose solution its misfits compare with. */
  readonly target?: readonly number[];
  /** A maximum or minimum has no other parts. */
  readonly extreme?: ExtremeRequest;
}

interface Context {
  readonly physics: Physics;
  readonly parameters: readonly Parameter[];
  readonly formula: FormulaReader;
}

/** What a part can be, and the keys that each kind takes beside its own and `constant`. */
const KINDS = {
  integral: ['over'],
  mean: ['over'],
  value: ['at', 'atReference'],
  misfit: ['over', 'target'],
  quantity: ['over', 'along', 'from', 'to', 'factor'],
};
const KIND_NAMES = Object.keys(KINDS) as (keyof typeof KINDS)[];

export function readOutputs(document: ProblemDocument, context: Context): OutputParts[] {
  return Object.keys(document.outputs ?? {}).map((name) => {
    const top = extremeEntry(document, name);
    if (top) {
      const extreme = readExtreme(top, context.physics, context.formula);
      return { name, parts: [], quantities: [], extreme };
    }
    const entries = outputsOf(document, name).map(([entry, path]) => {
      const parts = readParts(entry, path, context);
      const flows =
        entry.quantity === HEAT_FLOW ? [readHeatFlow(entry, path, context.formula)] : [];
      const structural = readStructural(entry, path, context.formula);
      const quantities =
        entry.quantity && flows.length + structural.length === 0
          ? entryOf(context.physics).readQuantities!(entry, path, context.formula)
          : [];
      const point =
        typeof entry.target === 'object' && !Array.isArray(entry.target) ? entry.target : undefined;
      return {
        path,
        parts,
        quantities,
        flows,
        structural,
        target: point && readPoint(point, [...path, 'target'], context),
      };
    });
    const target = entries.find((entry) => entry.target)?.target;
    const stray = entries.find(
      (entry) =>
        String(entry.target) !== String(target) &&
        (entry.quantities.length + entry.flows.length + entry.structural.length > 0 ||
          entry.parts.some(({ kind }) => kind !== 'constant')),
    );
    if (stray) {
      fail(
        stray.path,
        'beside a misfit to a parameter point, an output can hold only constants and misfits ' +
          'to the same point; make this part an output of its own',
      );
    }
    return {
      name,
      parts: entries.flatMap(({ parts }) => parts),
      quantities: entries.flatMap(({ quantities }) => quantities),
      flows: entries.flatMap(({ flows }) => flows),
      structural: entries.flatMap(({ structural }) => structural),
      target,
    };
  });
}

function readParts(entry: OutputEntry, path: FieldPath, context: Context): OutputPart[] {
  if (entry.frequency !== undefined) return [];
  const kind = KIND_NAMES.find((key) => key in entry);
  const allowed = ['constant', 'unit', 'description', ...(kind ? [kind, ...KINDS[kind]] : [])];
  const stray = Object.keys(entry).find((key) => !allowed.includes(key));
  if (stray === 'linear' || stray === 'quadratic') {
    fail([...path, stray], 'is for the matrices of "system"; with "physics" write an "integral"');
  }
  if (kind === undefined && (stray !== undefined || entry.constant === undefined)) {
    fail(path, `needs one of the keys ${KIND_NAMES.join(', ')}`);
  }
  if (stray !== undefined) {
    const remedy = stray in KINDS ? 'make the output a list of parts' : 'remove it';
    fail([...path, stray], `does not go with "${kind}"; ${remedy}`);
  }
  const { quantities = [] } = entryOf(context.physics);
  if (kind === 'quantity' && !quantities.includes(entry.quantity!)) {
    const own = quantities.length > 0 ? `${quantities.join(', ')}, or ` : '';
    fail([...path, kind], `is for another physics; write ${own}an "integral" or a "mean"`);
  }
  const parts: OutputPart[] =
    kind && kind !== 'quantity' ? [readPart(kind, entry, path, context)] : [];
  if (entry.constant === undefined) return parts;
  const value = context.formula(entry.constant, [...path, 'constant']);
  return [...parts, { kind: 'constant', path, value }];
}

function readPart(
  kind: Exclude<keyof typeof KINDS, 'quantity'>,
  entry: OutputEntry,
  path: FieldPath,
  { physics, formula }: Context,
): OutputPart {
  const over = readNames(entry.over, [...path, 'over']);
  if (kind === 'misfit') {
    if (entry.target === undefined) {
      fail(path, 'the key "target" is missing; add it, with an expression or a parameter point');
    }
    const ofVelocity = entryOf(physics).vector !== undefined;
    const target = readTarget(entry.target, ofVelocity, path, formula);
    return { kind, path, norm: entry.misfit!, target, ofVelocity, over };
  }
  const of = new DataReader(formula, path, symbolsOf(physics)).datum(entry[kind]!, kind);
  if (kind !== 'value') return { kind, path, of, over };
  const { at, atReference } = entry;
  if (at && !atReference) {
    return { kind: 'at', path, of, place: at.map((x, i) => formula(x, [...path, 'at', i])) };
  }
  if (at || !atReference) fail(path, '"value" needs either "at" or "atReference" beside it');
  const place = atReference.map((x, i) => readNumber(x, [...path, 'atReference', i], formula));
  return { kind: 'atReference', path, of, place };
}

/** Nothing, for a parameter point. */
function readTarget(
  target: NonNullable<OutputEntry['target']>,
  ofVelocity: boolean,
  path: FieldPath,
  formula: FormulaReader,
): Datum | Listed<Datum> | undefined {
  const read = new DataReader(formula, path, POSITION);
  if (Array.isArray(target)) {
    if (ofVelocity) return read.vector(target, 'target');
    fail([...path, 'target'], 'the solution is a scalar; give one expression, not a list');
  }
  if (typeof target === 'object') return undefined;
  if (ofVelocity) fail([...path, 'target'], 'a velocity needs a list, with an entry for each axis');
  return read.datum(target, 'target');
}

function readPoint(
  point: Record<string, number | string>,
  path: FieldPath,
  { parameters, formula }: Context,
): number[] {
  const names = parameters.map(({ name }) => name);
  const stray = Object.keys(point).find((name) => !names.includes(name));
  if (stray !== undefined) fail([...path, stray], unknownName('parameter', stray, names));
  return parameters.map(({ name, min, max }) => {
    if (!(name in point)) fail(path, `the parameter "${name}" is missing; give each a value`);
    const value = readNumber(point[name], [...path, name], formula);
    if (value >= min && value <= max) return value;
    return fail([...path, name], `${value} is outside the parameter's range, ${min} to ${max}`);
  });
}

function readNumber(text: number | string, path: FieldPath, formula: FormulaReader): number {
  const expression = formula(text, path);
  if (expression.kind === 'constant') return expression.value;
  return fail(path, 'must be a constant, which does not depend on the parameters');
}
