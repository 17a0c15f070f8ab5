// A design problem over a box of parameters, as Taylor forms that hold the full model's values.
import {
  addIntervals,
  Expansion,
  negated,
  variablesOf,
  type Expression,
  type Taylor,
  type TaylorBox,
} from '@ritz/expression';
import type { BoundedOutput, Surrogate } from '@ritz/model';
import type { DesignProblem } from '../design-problem.ts';

/** Of maxima within maxima, since each level may double the pieces. */
const MOST_DEPTH = 6;

/** The largest of the objectives is to be made least, at points where no limit is above zero. */
export interface Forms {
  readonly objectives: readonly Taylor[];
  readonly limits: readonly Taylor[];
  /** Whether every expression provably has a value at every point. */
  readonly defined: boolean;
}

/** Nothing if an expression has no value anywhere in the box. */
export function formsOver(design: DesignProblem, box: TaylorBox): Forms | undefined {
  const { surrogate, formulas } = design;
  let outputOver: ((output: string) => Taylor) | undefined;
  const expansion: Expansion = new Expansion(box, (index) => {
    const output = outputAt(surrogate, index);
    if (output === undefined) return box.variable(index);
    if (output.expression) return expansion.of(output.expression);
    return (outputOver ??= surrogate.boxes!.over(box, design.size))(output.name);
  });
  /** Forms of which the largest is sign · node. Each is smooth where their maximum has a kink. */
  const pieces = (node: Expression, sign: number, depth = 0): Taylor[] => {
    const inner = node.kind === 'variable' && outputAt(surrogate, node.index)?.expression;
    if (inner) return pieces(inner, sign, depth);
    if (
      depth < MOST_DEPTH &&
      node.kind === 'binary' &&
      node.operator === (sign > 0 ? 'max' : 'min')
    )
      return [node.left, node.right].flatMap((part) => pieces(part, sign, depth + 1));
    return [sign > 0 ? expansion.of(node) : negated(expansion.of(node))];
  };
  const objectives = pieces(formulas[0].expression, design.sign);
  const limits = design.limits.flatMap(({ formula, sign, limit }) => {
    const shift = box.constant(-sign * limit);
    return pieces(formulas[formula].expression, sign).map((form) =>
      box.sum([form, shift], [1, 1], 0, addIntervals(form, shift)),
    );
  });
  design.tally.evaluations++;
  return expansion.nowhere ? undefined : { objectives, limits, defined: expansion.defined };
}

/** Why the problem's expressions cannot be bounded over a box, if they cannot. */
export function whyNoForms({ surrogate, formulas }: DesignProblem): string | undefined {
  const used = new Set(formulas.flatMap(({ expression }) => variablesOf(expression)));
  for (const index of used) {
    const output = outputAt(surrogate, index);
    if (output === undefined) continue;
    if (output.expression) variablesOf(output.expression).forEach((inner) => used.add(inner));
    else if (surrogate.guarantee !== 'rigorous') return "the model's bounds are estimates";
    else if (!surrogate.boxes?.covers(output.name))
      return `the model bounds ${output.name} only at points, and not over a box`;
  }
  return undefined;
}

/** The places of the moving parameters on which the expressions may depend. */
export function axesOf({ surrogate, formulas, region }: DesignProblem): readonly number[] {
  const used = formulas.flatMap(({ expression }) => variablesOf(expression));
  if (used.some((index) => outputAt(surrogate, index))) return region.moving;
  return region.moving.filter((i) => used.includes(i));
}

/** An expression's variables are the parameters and then the outputs. */
function outputAt({ parameters, outputs }: Surrogate, index: number): BoundedOutput | undefined {
  return index < parameters.length ? undefined : outputs[index - parameters.length];
}
