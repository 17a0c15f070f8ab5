/** Corners and inner points of a Taylor box. */
export const pointsIn = ({ sides }, count, random) =>
  Array.from({ length: count }, (_, k) =>
    sides.map(({ lower, upper }) => {
      const t = k % 2 === 0 ? Math.round(random()) : random();
      return t === 1 ? upper : lower + t * (upper - lower);
    }),
  );

/** Whether a form holds a value at a point. `doubt` is the value's own. */
export function isHeld(box, { terms, remainder, lower, upper }, point, value, doubt = 0) {
  const x = box.axes.map((i, k) => (point[i] - box.centre[i]) / box.radii[k]);
  const monomials = [1, ...x, ...x.flatMap((own, i) => x.slice(0, i + 1).map((y) => own * y))];
  const quadratic = terms.reduce((sum, term, m) => sum + term * monomials[m], 0);
  const rounding = 4 * Number.EPSILON * terms.reduce((sum, term) => sum + Math.abs(term), 0);
  return (
    lower - doubt <= value &&
    value <= upper + doubt &&
    Math.abs(value - quadratic) <= remainder + rounding + doubt
  );
}
