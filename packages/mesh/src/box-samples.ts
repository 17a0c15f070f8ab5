import {
  boxCentre,
  choose,
  evaluate,
  findMinimum,
  format,
  fromUnit,
  hasKink,
  isChoice,
  negate,
  subtract,
  ZERO,
  variablesOf,
  type Expression,
  type Parameter,
} from '@ritz/expression';

const MOST_CORNER_AXES = 6;
const INNER_SAMPLES = 12;

/**
 * Points at which to try a shape: the box's centre first, then corners and inner points along
 * `axes`. The inner ones are in general position, so what holds at all of them is an identity.
 */
export function boxSamples(parameters: readonly Parameter[], axes: readonly number[]): number[][] {
  const centre = boxCentre(parameters);
  const free = axes.filter((axis) => parameters[axis].min < parameters[axis].max);
  if (free.length === 0) return [centre];
  const sample = (share: (k: number) => number): number[] => {
    const point = [...centre];
    free.forEach((axis, k) => (point[axis] = fromUnit(parameters[axis], share(k))));
    return point;
  };
  let state = 1;
  const random = (): number => (state = (state * 48271 + 12345) % 2147483647) / 2147483647;
  const corners = Array.from({ length: 2 ** Math.min(free.length, MOST_CORNER_AXES) }, (_, bits) =>
    sample((k) => (k < MOST_CORNER_AXES ? (bits >> k) & 1 : Math.round(random()))),
  );
  return [centre, ...corners, ...Array.from({ length: INNER_SAMPLES }, () => sample(random))];
}

/** Points at which to try these expressions: `boxSamples`, and each narrow peak that those miss. */
export function samplesFor(
  expressions: readonly Expression[],
  parameters: readonly Parameter[],
): number[][] {
  const used = new Set(expressions.flatMap(variablesOf));
  const axes = [...parameters.keys()].filter((axis) => used.has(axis));
  return withPeaks(boxSamples(parameters, axes), expressions, parameters);
}

/** `boxSamples` along every axis. What has a kink may differ on a side of it that those miss, so there too. */
export function samplesAcrossKinks(
  expressions: readonly Expression[],
  parameters: readonly Parameter[],
): number[][] {
  const samples = boxSamples(parameters, [...parameters.keys()]);
  return withPeaks(samples, expressions.filter(hasKink), parameters);
}

function withPeaks(
  samples: number[][],
  expressions: readonly Expression[],
  parameters: readonly Parameter[],
): number[][] {
  const parts = new Map(expressions.flatMap(nonlinearParts).map((part) => [format(part), part]));
  for (const part of parts.values()) {
    if (variablesOf(part).some((index) => index >= parameters.length)) continue;
    samples.push(...missedPeaks(part, parameters, samples));
  }
  return samples;
}

function nonlinearParts(node: Expression): Expression[] {
  if (node.kind === 'constant' || node.kind === 'variable') return [];
  if (node.kind === 'negate') return nonlinearParts(node.argument);
  if (node.kind === 'call') {
    const sides = node.name === 'abs' ? sidesOfKink(node.argument) : [];
    return [node, ...sides, ...nonlinearParts(node.argument)];
  }
  const inner = [...nonlinearParts(node.left), ...nonlinearParts(node.right)];
  if (isChoice(node.operator)) return [...sidesOfKink(subtract(node.left, node.right)), ...inner];
  // A product of a kink can be 0 at every sample, although neither factor is.
  const mayPeak = node.operator === '*' ? hasKink(node) : ['^', '/'].includes(node.operator);
  return mayPeak ? [node, ...inner] : inner;
}

/** Each is 0 on one side of a kink, so that a side without a sample shows as a peak. */
function sidesOfKink(lead: Expression): Expression[] {
  return [choose('min', lead, ZERO), choose('max', lead, ZERO)];
}

/** Where a function is highest or lowest, if the samples show less than half of the way there. */
export function missedPeaks(
  expression: Expression,
  parameters: readonly Parameter[],
  samples: readonly (readonly number[])[],
): number[][] {
  return [expression, negate(expression)].flatMap((signed) => {
    const seen = samples.map((sample) => evaluate(signed, sample));
    const [low, high] = [Math.min(...seen), Math.max(...seen)];
    const { point, value } = findMinimum(signed, parameters);
    return low - value > high - low ? [point] : [];
  });
}
