import { InputError } from '@ritz/errors';
import type { Bounded, OutputValue } from './schemas/index.ts';
import type { BoundedOutput } from './surrogate.ts';

export function outputValue(output: BoundedOutput): OutputValue {
  const { value, bound, lower, upper } = output;
  const own = { value: value[0], bound: finite(bound[0]), lower, upper };
  return output.locate ? Object.assign(own, output.locate()) : own;
}

/** Evaluates and describes some outputs. Those that have no answer are set apart, with the reason. */
export function answered<Value>(
  wanted: readonly BoundedOutput[],
  describe: (output: BoundedOutput) => Value,
): { outputs: Record<string, Value>; unanswered?: Record<string, string> } {
  const answer: ReturnType<typeof answered<Value>> = { outputs: {} };
  for (const output of wanted) {
    const { name, fault } = output.evaluate();
    if (fault === undefined) answer.outputs[name] = describe(output);
    else (answer.unanswered ??= {})[name] = fault;
  }
  return answer;
}

export function derivative({ value, bound }: BoundedOutput, d: number): Bounded {
  return { value: value[d], bound: finite(bound[d]) };
}

/** A bound includes a share of its value, so it is finite only if the value is too. */
export function finite(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new InputError('the answer at this point overflows double precision; rescale the problem');
}
