import { FieldError, quote, unknownName } from '@ritz/errors';
import { describePoint, findMinimum, type Parameter } from '@ritz/expression';
import type { ControlProblem } from '@ritz/fem';
import type { FormulaReader } from './formulas.ts';
import { controlOf, entryOf, type Physics } from '../physics/table.ts';
import { readNames } from './read-data.ts';
import type { OutputParts } from './read-outputs.ts';

export interface ControlRequest extends ControlProblem {
  readonly cost: string;
  /** The boundaries that it acts on and that have no condition of their own. */
  readonly unconditioned: readonly string[];
}

function fail(key: string, fault: string): never {
  throw new FieldError('', ['physics', 'control', key], fault);
}

export function readControl(
  physics: Physics,
  outputs: readonly OutputParts[],
  { parameters, formula }: { parameters: readonly Parameter[]; formula: FormulaReader },
): ControlRequest | undefined {
  const control = controlOf(physics);
  if (control === undefined) return undefined;
  const { type, direction, cost } = control;
  const over = readNames(control.over, ['physics', 'control', 'over']);
  const parts = over?.names ?? [];
  const onBoundary = type !== 'distributed';
  if (onBoundary && !over) fail('type', `a ${type} control needs "over" beside it`);
  if (direction && !(onBoundary && entryOf(physics).vector)) {
    fail('direction', "is for a flow's control on a boundary; remove it");
  }
  const conditioned = parts.filter((name) => Object.hasOwn(physics.boundaries ?? {}, name));
  if (type === 'dirichlet' && conditioned.length > 0) {
    fail('over', `${quote(conditioned[0])} has a condition under "boundaries" too; remove that`);
  }

  const penalty = formula(control.penalty, ['physics', 'control', 'penalty']);
  const least = findMinimum(penalty, parameters);
  if (!(least.value > 0)) {
    const where = describePoint(parameters, least.point);
    fail('penalty', `must be positive, or no control is best, but is ${least.value} at ${where}`);
  }
  const names = outputs.map(({ name }) => name);
  if (!names.includes(cost)) fail('cost', unknownName('output', cost, names));
  if (outputs[names.indexOf(cost)].target) {
    fail('cost', 'its target is a parameter point; give the target as a function of position');
  }
  return {
    type,
    over,
    normal: direction === 'normal',
    penalty,
    cost,
    unconditioned: onBoundary ? parts.filter((name) => !conditioned.includes(name)) : [],
  };
}
