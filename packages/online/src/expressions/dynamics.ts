// Runs in time of a model with expression outputs. An expression is taken at each step.
import { InputError } from '@ritz/errors';
import { differentiate, evaluate } from '@ritz/expression';
import {
  pointInStep,
  type BoundedOutput,
  type Dynamics,
  type StepResult,
  type Surrogate,
} from '@ritz/model';
import { Composition } from './composition.ts';

class StepExpression extends Composition {
  plain = 0;
}

/** `all` has the outputs of `inner`, and the expressions among them. */
export function dynamicsWith(inner: Surrogate, all: readonly BoundedOutput[]): Dynamics {
  const dynamics = inner.dynamics!;
  const expressions = all.map(
    ({ expression }) => expression && new StepExpression(expression, inner.derivatives),
  );
  const innerPlaces = all.map((output) => inner.outputs.indexOf(output));
  const isOwn = (k: number): boolean => innerPlaces[k] >= 0;
  /** With all that they use, ascending. */
  const needs = (wanted: readonly number[]): number[] => {
    const needed = new Set(wanted);
    for (const k of needed) for (const input of expressions[k]?.inputs ?? []) needed.add(input);
    return [...needed].sort((a, b) => a - b);
  };

  return {
    step: dynamics.step,
    signals: dynamics.signals,
    fieldsAt: (moment, query, data) => dynamics.fieldsAt(moment, query, data),
    affineInputs: (open, point) => dynamics.affineInputs(open, point),

    run(schedule, how, visit) {
      const needed = needs(how.outputs);
      const [own, composed] = [needed.filter(isOwn), needed.filter((k) => !isOwn(k))];
      const now: StepResult['outputs'][number][] = [];
      const outputs = own.map((k) => innerPlaces[k]);
      dynamics.run(schedule, { ...how, outputs }, (step, result) => {
        const point = pointInStep(schedule, step);
        own.forEach((k, j) => (now[k] = result.outputs[j]));
        for (const k of composed) {
          const output = (now[k] = expressions[k]!);
          const inputs = output.inputs.map((input) => now[input]);
          if (how.bounded) output.compose(point, inputs, how.order);
          else output.estimate(point, inputs, how.order);
          output.plain = evaluate(output.compact, [...point, ...inputs.map(({ plain }) => plain)]);
        }
        visit(step, { ...result, outputs: how.outputs.map((k) => now[k]) });
      });
    },

    recurrence(request) {
      const kept = request.outputs.filter(isOwn);
      if (kept.length === 0 && request.outputs.length > 0) {
        const { name } = all[request.outputs[0]];
        throw new InputError(
          `outputs: ${name} is an expression, which an FMU cannot carry; name the outputs that it uses`,
        );
      }
      const own = dynamics.recurrence({ ...request, outputs: kept.map((k) => innerPlaces[k]) });
      const outputs = own.request.outputs.map((k) => innerPlaces.indexOf(k));
      return { ...own, request: { ...own.request, outputs } };
    },

    linearise(point, size) {
      const linear = dynamics.linearise(point, size);
      inner.moveTo(point, size, 0);
      const values = [...point];
      expressions.forEach((own, k) =>
        values.push(own ? evaluate(own.expression, values) : all[k].evaluate().value[0]),
      );
      const chained = (given: number[][]): number[][] => {
        const rows: number[][] = [];
        for (const [k, own] of expressions.entries()) {
          const terms = own?.inputs.map((input) => ({
            row: rows[input],
            slope: evaluate(differentiate(own.expression, point.length + input), values),
          }));
          rows[k] = terms
            ? linear.A.map((_, j) => terms.reduce((sum, { row, slope }) => sum + slope * row[j], 0))
            : given[innerPlaces[k]];
        }
        return rows;
      };
      return { ...linear, C: chained(linear.C), R: linear.R && chained(linear.R) };
    },
  };
}
