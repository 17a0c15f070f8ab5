// One piece of a structure at a point, beside itself at the centre. Matrices are 3 × 3, by rows; round
// an axis, a gradient's last entry is the hoop strain. Densities are for each unit of the centre's volume.
import type { KornData } from './korn-data.ts';

/** Covers the rounding of the formulas here, as a change of the map by this share for each unit of its condition. */
const ROUNDING = 1e-14;
const HALF = Math.SQRT1_2;
const matrix = (): Float64Array => new Float64Array(9);
const pair = (i: number, j: number, sign: number): Float64Array =>
  matrix().map((_, k) => (k === 3 * i + j ? HALF : k === 3 * j + i ? sign * HALF : 0));
const diagonal = (...entries: number[]): Float64Array =>
  matrix().map((_, k) => (k % 4 === 0 ? entries[k / 4] / Math.hypot(...entries) : 0));

/** The planes of the unit rotations. The plane has only the first. */
export const PLANES = [
  [0, 1],
  [0, 2],
  [1, 2],
] as const;
const ROTATIONS = PLANES.map(([i, j]) => pair(i, j, -1));
/** Orthonormal, and the first alone changes the volume. Round an axis there are the first four. */
const STRAINS = [
  diagonal(1, 1, 1),
  diagonal(1, -1, 0),
  pair(0, 1, 1),
  diagonal(1, 1, -2),
  pair(0, 2, 1),
  pair(1, 2, 1),
];
const PLANE_STRAINS = [diagonal(1, 1, 0), STRAINS[1], STRAINS[2]];

const [first, second] = [matrix(), matrix()];
/** Up to six vectors of six entries, whose products with one another are wanted. */
const images = new Float64Array(36);
const gram = new Float64Array(36);

export class MovedPiece {
  /** H⁻¹, where H carries the centre's shape to this one, and the square of its norm. */
  readonly inverse = matrix();
  inverseSquare = 0;
  /** No area has grown by less, and no radius. */
  area = 0;
  leastRadius = 1;
  /** The most that a strain's energy at the centre is, and |Hᵀ ε H|², for each unit of its energy here. */
  ofStrain = 0;
  covariant = 0;
  /** The energy at the centre of the rotation H⁻ᵀ Ω H⁻¹, as a form in Ω's components, and its norm. */
  readonly ofRotation = matrix();
  largestOfRotation = 0;
  /** The same for 2 μ |∇u|² at the centre: of a unit of energy, and of a unit Ω. */
  slopeOfStrain = 0;
  slopeOfRotation = 0;
  /** At any point within the entries' errors, the energy of the same strain is at least `kept` of that here. */
  kept = 0;
  /** There a unit of energy, or a unit Ω, may lose so much of the energy's root. */
  strainDoubt = 0;
  rotationDoubt = 0;
  private readonly strains: readonly Float64Array[];
  private readonly dimension: number;
  private readonly home: { entries: Float64Array; inverse: Float64Array };
  private readonly h = matrix();

  constructor(
    private readonly data: KornData['pieces'][number],
    atCentre: Float64Array,
  ) {
    const d = (this.dimension = data.entries.length === 8 ? 2 : 3);
    this.strains =
      d === 3 ? STRAINS : data.corners.length > 0 ? STRAINS.slice(0, 4) : PLANE_STRAINS;
    this.home = { entries: atCentre.slice(), inverse: matrix() };
    invert(this.linear(atCentre, 1, first), this.home.inverse);
  }

  /** `scales` are the centre's over those here, which are in doubt by the share `doubt`. */
  moveTo(values: Float64Array, errors: Float64Array, scales: Float64Array, doubt: number): void {
    const { h, inverse, strains, home, data } = this;
    const determinant = invert(multiply(this.linear(values, 1, first), home.inverse, h), inverse);
    const square = squareNorm(h);
    this.inverseSquare = squareNorm(inverse);
    const [least, most, radiusDoubt] = this.radii(values, errors);
    const volume = determinant * least;
    this.leastRadius = least;
    this.area = volume / Math.sqrt(square);

    const whiten = (k: number): number => 1 / Math.sqrt(volume * values[k === 0 ? 1 : 0]);
    images.fill(0);
    strains.forEach((strain, k) => {
      multiply(transposeTimes(h, strain, first), h, second);
      if (this.dimension === 2) second[8] = 0;
      for (let m = 0; m < strains.length; m++)
        images[6 * k + m] = whiten(k) * dot(second, strains[m]);
    });
    this.covariant = largestOfGram(strains.length);
    const rotations = this.dimension === 2 ? 1 : 3;
    this.ofStrain = this.largestOfRotation = this.slopeOfStrain = this.slopeOfRotation = 0;
    // Norms are convex in the reciprocal of the radius's growth, so its extremes are the worst.
    for (const radius of least === most ? [least] : [least, most]) {
      let slope = strains.reduce(
        (sum, strain, k) => sum + this.carry(strain, scales, radius, whiten(k), k),
        0,
      );
      this.slopeOfStrain = Math.max(this.slopeOfStrain, slope);
      this.ofStrain = Math.max(this.ofStrain, largestOfGram(strains.length));
      slope = 0;
      for (let k = 0; k < rotations; k++)
        slope += this.carry(
          multiply(transposeTimes(inverse, ROTATIONS[k], first), inverse, second),
          scales,
          radius,
          1,
          k,
        );
      this.slopeOfRotation = Math.max(this.slopeOfRotation, slope);
      this.largestOfRotation = Math.max(this.largestOfRotation, largestOfGram(rotations));
      for (let k = 0; k < 9; k++) this.ofRotation[k] = gram[6 * Math.floor(k / 3) + (k % 3)];
      if (rotations === 1) this.ofRotation[0] = this.largestOfRotation;
    }

    multiply(home.inverse, inverse, second).forEach((entry, k) => (second[k] = Math.abs(entry)));
    const mapDoubt = Math.sqrt(dot(multiply(this.linear(errors, 0, first), second, gram), gram));
    const eta =
      Math.max(doubt, radiusDoubt, mapDoubt) + ROUNDING * Math.sqrt(square * this.inverseSquare);
    const change =
      eta < 1 ? ((1 + eta) ** 2 / (1 - eta) - 1) * (data.corners.length > 0 ? 3 : 1) : Infinity;
    const [softest, stiffest] = [Math.min(values[0], values[1]), Math.max(values[0], values[1])];
    const moduli = 1 - Math.max(errors[0] / values[0], errors[1] / values[1]);
    // A spring's area, scale and radius take the most factors.
    this.kept =
      softest > 0 && determinant > 0 && least > 0 ? moduli * Math.max(1 - eta, 0) ** 9 : 0;
    this.strainDoubt = change * Math.sqrt(stiffest / softest);
    this.rotationDoubt = data.turns
      ? change * Math.sqrt(stiffest * determinant * most) * this.inverseSquare
      : 0;
  }

  /**
   * Writes image k: the strain that the unknowns of a gradient here cause at the centre, whose square
   * is its energy. Returns 2 μ |∇u|² there.
   */
  private carry(
    gradient: Float64Array,
    scales: Float64Array,
    radius: number,
    factor: number,
    k: number,
  ): number {
    const { strains, home, data } = this;
    const hoop = data.corners.length > 0 ? gradient[8] : 0;
    first.set(gradient);
    first[0] -= hoop;
    const there = multiply(first, this.h, gram);
    for (let m = 0; m < 3; m++) there[m] /= radius;
    there[0] += hoop;
    for (let m = 0; m < 9; m++) there[m] *= scales[Math.floor(m / 3)];
    for (let m = 0; m < strains.length; m++)
      images[6 * k + m] =
        factor * Math.sqrt(home.entries[m === 0 ? 1 : 0]) * dot(there, strains[m]);
    return factor * factor * home.entries[0] * dot(there, there);
  }

  /** The least and the greatest growth of the radius, and the share by which it is in doubt. */
  private radii(values: Float64Array, errors: Float64Array): [number, number, number] {
    const { corners } = this.data;
    if (corners.length === 0) return [1, 1, 0];
    let [least, most, doubt] = [Infinity, 0, 0];
    for (let k = 0; k < corners.length; k += 2) {
      const at = (row: Float64Array, size = (x: number): number => x): number =>
        size(row[2] * corners[k]) + size(row[3] * corners[k + 1]) + size(row[4]);
      const growth = at(values) / at(this.home.entries);
      [least, most] = [Math.min(least, growth), Math.max(most, growth)];
      doubt = Math.max(
        doubt,
        (at(errors, Math.abs) + ROUNDING * at(values, Math.abs)) / at(values),
      );
    }
    return [least, most, doubt];
  }

  /** The map's linear part from a piece's entries. In the plane the last entry is `last`. */
  private linear(entries: Float64Array, last: number, into: Float64Array): Float64Array {
    const d = this.dimension;
    into.fill(0)[8] = last;
    for (let i = 0; i < d; i++)
      for (let j = 0; j < d; j++) into[3 * i + j] = entries[2 + (d + 1) * i + j];
    return into;
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < 9; k++) sum += a[k] * b[k];
  return sum;
}

function multiply(a: Float64Array, b: Float64Array, into: Float64Array): Float64Array {
  for (let i = 0; i < 9; i += 3)
    for (let j = 0; j < 3; j++)
      into[i + j] = a[i] * b[j] + a[i + 1] * b[3 + j] + a[i + 2] * b[6 + j];
  return into;
}

function transposeTimes(a: Float64Array, b: Float64Array, into: Float64Array): Float64Array {
  for (let i = 0; i < 3; i++)
    for (let j = 0; j < 3; j++)
      into[3 * i + j] = a[i] * b[j] + a[3 + i] * b[3 + j] + a[6 + i] * b[6 + j];
  return into;
}

/** Returns the determinant. */
function invert(m: Float64Array, into: Float64Array): number {
  for (let i = 0; i < 3; i++) {
    const [p, q] = [3 * ((i + 1) % 3), 3 * ((i + 2) % 3)];
    into[i] = m[p + 1] * m[q + 2] - m[p + 2] * m[q + 1];
    into[3 + i] = m[p + 2] * m[q] - m[p] * m[q + 2];
    into[6 + i] = m[p] * m[q + 1] - m[p + 1] * m[q];
  }
  const determinant = m[0] * into[0] + m[1] * into[3] + m[2] * into[6];
  for (let k = 0; k < 9; k++) into[k] /= determinant;
  return determinant;
}

function squareNorm(m: Float64Array): number {
  for (let k = 0; k < 18; k++) images[k] = k % 6 < 3 ? m[3 * Math.floor(k / 6) + (k % 6)] : 0;
  return largestOfGram(3);
}

/** Fills `gram` with the products of the first images, and bounds its eigenvalues by its row sums. */
function largestOfGram(count: number): number {
  for (let k = 0; k < count; k++) {
    for (let l = 0; l <= k; l++) {
      let sum = 0;
      for (let m = 0; m < 6; m++) sum += images[6 * k + m] * images[6 * l + m];
      gram[6 * k + l] = gram[6 * l + k] = sum;
    }
  }
  let largest = 0;
  for (let k = 0; k < count; k++) {
    let row = 0;
    for (let l = 0; l < count; l++) row += Math.abs(gram[6 * k + l]);
    largest = Math.max(largest, row);
  }
  return largest;
}
