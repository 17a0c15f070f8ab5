import { between, boundsOf, distance, distanceToSegment, orientation, type XY } from '../plane.ts';

/** A polyline between two numbered vertices. */
export interface Strand {
  readonly from: number;
  readonly to: number;
  readonly line: readonly XY[];
}

export interface Crossing {
  readonly strands: readonly [number, number];
  readonly place: XY;
}

interface Link {
  readonly strand: number;
  /** Equal for the same vertex. */
  readonly ids: readonly [number, number];
  readonly ends: readonly [XY, XY];
  readonly low: XY;
  readonly high: XY;
}

/** Where strands cross or touch, themselves too, other than at a vertex that they share. */
export function* crossings(strands: readonly Strand[], tolerance: number): Generator<Crossing> {
  const links: Link[] = [];
  strands.forEach(({ from, to, line }, strand) => {
    for (let k = 1; k < line.length; k++) {
      const ends = [line[k - 1], line[k]] as const;
      const last = k === line.length - 1;
      const ids = [k === 1 ? from : -links.length, last ? to : -links.length - 1] as const;
      links.push({ strand, ids, ends, ...boundsOf(ends) });
    }
  });
  links.sort((a, b) => a.low[0] - b.low[0]);
  for (const [i, a] of links.entries()) {
    for (let j = i + 1; j < links.length && links[j].low[0] <= a.high[0] + tolerance; j++) {
      const b = links[j];
      if (b.low[1] > a.high[1] + tolerance || a.low[1] > b.high[1] + tolerance) continue;
      const place = touch(a, b, tolerance) ?? touch(b, a, tolerance) ?? cross(a, b, tolerance);
      if (place) yield { strands: [a.strand, b.strand], place };
    }
  }
}

function touch(a: Link, b: Link, tolerance: number): XY | undefined {
  // The links of one curve may be shorter than the tolerance.
  if (a.strand === b.strand) return undefined;
  return a.ends.find(
    (end, k) => !b.ids.includes(a.ids[k]) && distanceToSegment(...b.ends, end) <= tolerance,
  );
}

function cross(a: Link, b: Link, tolerance: number): XY | undefined {
  if (a.ids.some((id) => b.ids.includes(id))) return undefined;
  const [p, q] = a.ends.map((end) => orientation(...b.ends, end) / distance(...b.ends));
  const [r, s] = b.ends.map((end) => orientation(...a.ends, end));
  const apart = p * q < 0 && r * s < 0 && Math.abs(p - q) > tolerance;
  return apart ? between(...a.ends, p / (p - q)) : undefined;
}
