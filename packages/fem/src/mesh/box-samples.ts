import { boxCentre, fromUnit, type Parameter } from '@ritz/expression';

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
