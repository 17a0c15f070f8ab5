// A structure's coercivity constant, from how far each piece is strained and how far it can rotate.
// docs/contributing/elasticity.md derives it.
import { Program, type Parameter } from '@ritz/expression';
import { parseAllStored } from '../coefficients.ts';
import { kornExpressions, type KornData } from './korn-data.ts';
import { MovedPiece } from './moved-piece.ts';
import { RotationNetwork } from './rotation-network.ts';

/** Covers the rounding of the sums below, and of the solves with J. */
const ROUND_DOWN = 1 - 1e-4;

export class KornBound {
  /** After `at`: what the data's slack is to be multiplied by, and then taken from the result. */
  slackFactor = 1;
  private readonly program: Program;
  private readonly atCentre: Float64Array;
  private readonly pieces: MovedPiece[];
  private readonly network: RotationNetwork;
  /** The centre's over those here. Round an axis, the hoop strain goes with ux. */
  private readonly scales = new Float64Array(3);
  private readonly ofSprings: Float64Array;
  private readonly views: { values: Float64Array; errors: Float64Array }[];

  constructor(
    private readonly data: KornData,
    parameters: readonly Parameter[],
  ) {
    const { scales, springs, pieces, centre } = data;
    this.program = new Program(
      parseAllStored(kornExpressions(data), parameters),
      parameters.length,
    );
    const { values, errors } = this.program;
    this.program.run(centre);
    this.atCentre = values.slice();
    this.ofSprings = values.subarray(scales.length);
    this.views = pieces.map(({ entries: { length } }, k) => {
      const first = scales.length + springs.length + k * length;
      const [own, doubts] = [values, errors].map((all) => all.subarray(first, first + length));
      return { values: own, errors: doubts };
    });
    this.pieces = pieces.map((piece, k) => new MovedPiece(piece, this.views[k].values));
    this.network = new RotationNetwork(data, this.pieces);
  }

  /** The exact form is at least this times X, at the point and at all that are within `doubts` of it. */
  at(point: ArrayLike<number>, doubts?: ArrayLike<number>): number {
    const { data, program, atCentre, scales, pieces, network } = this;
    const { values, errors } = program;
    const { length } = data.scales;
    program.run(point, doubts);
    let doubt = 0;
    for (let i = 0; i < length; i++) {
      scales[i] = atCentre[i] / values[i];
      doubt = Math.max(doubt, errors[i] / Math.abs(values[i]));
    }
    if (length === 2) scales[2] = scales[0];

    // √X ≤ (local + √global) √a here, and √a within the errors is at least 1 − lost − √lostInAll of that.
    let [local, global, lost, lostInAll, kept] = [0, 0, 0, 0, 1];
    pieces.forEach((piece, k) => {
      piece.moveTo(this.views[k].values, this.views[k].errors, scales, doubt);
      local = Math.max(local, Math.sqrt(piece.ofStrain));
      lost = Math.max(lost, piece.strainDoubt);
      kept = Math.min(kept, piece.kept);
    });
    data.springs.forEach(({ piece, axis }, k) => {
      const { area, leastRadius, kept: ofPiece } = pieces[piece];
      const scale = scales[axis] / (axis === 0 ? leastRadius : 1);
      const stiffness = values[length + k];
      local = Math.max(
        local,
        Math.abs(scale) * Math.sqrt(atCentre[length + k] / (stiffness * area)),
      );
      kept = Math.min(kept, Math.max(ofPiece, 0) * (1 - errors[length + k] / stiffness));
    });
    if (!network.factor(this.ofSprings)) return 0;
    let [slope, slopeInAll] = [0, 0];
    data.blocks.forEach(({ piece, volume, korn }, block) => {
      const { turns } = data.pieces[piece];
      if (!turns && !data.withSlopes) return;
      const { ofStrain, ofRotation, largestOfRotation, covariant, strainDoubt, rotationDoubt } =
        pieces[piece];
      const spread = Math.sqrt(korn * covariant);
      const compliance = network.complianceOf(block);
      const turning = volume * (compliance[0] + compliance[4] + compliance[8]);
      const { slopeOfStrain, slopeOfRotation } = pieces[piece];
      slope = Math.max(slope, Math.sqrt(slopeOfStrain) + Math.sqrt(slopeOfRotation) * spread);
      slopeInAll += slopeOfRotation * turning;
      if (!turns) return;
      local = Math.max(local, Math.sqrt(ofStrain) + Math.sqrt(largestOfRotation) * spread);
      lost = Math.max(lost, strainDoubt + rotationDoubt * spread);
      for (let k = 0; k < 9; k++) global += volume * ofRotation[k] * compliance[k];
      lostInAll += rotationDoubt ** 2 * turning;
    });
    const here = (ROUND_DOWN * data.share) / (local + Math.sqrt(Math.max(global, 0))) ** 2;
    // With the slack taken twice, ‖r‖ / √α bounds an error's exact energy too.
    this.slackFactor = 2 * (data.withSlopes ? 1 + here * (slope + Math.sqrt(slopeInAll)) ** 2 : 1);
    return here * kept * Math.max(1 - lost - Math.sqrt(lostInAll), 0) ** 2 || 0;
  }
}
