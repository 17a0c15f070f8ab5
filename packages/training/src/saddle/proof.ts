import { describePoint } from '@ritz/expression';
import { stabilityAlone, TensorRatio, type SaddleData } from '@ritz/online';
import type { FullModel } from '../full/full-model.ts';
import type { GreedyOptions } from '../greedy.ts';
import type { Blocks } from '../prepare/prepared-system.ts';
import type { BlockNorm } from '../reduction/dual-norm.ts';
import { storedSum } from '../reduction/output-builder.ts';
import type { Point } from '../sampling.ts';
import { checkControlForm, proveControl, withControl } from './control-proof.ts';
import { looseness, proveFlow, viscousTensors } from './flow-proof.ts';
import { overridesLevel } from './free-pressure.ts';
import { proveScalar } from './scalar-proof.ts';
import { Unproved } from './unproved.ts';

/** Bounds that are this many times wider than the centre's call for a smaller box, or for estimates. */
const [LOOSE, USELESS] = [60, 150];
/** The tensors' spread foretells that factor. A cut costs little while it is all that is known. */
const LOOSE_SPREAD = 40;
/** The operator and the proof's description of it are summed apart. */
const SLACK_UNITS = 4;
const FAR_TARGET = 'a misfit’s target lies too far from a cell for a proof of its stability there';
const OVERRIDDEN_LEVEL =
  'the pressure block is too small to fix the pressure’s level, which is given a zero mean in the inner product instead; take that block out';

export interface Proof {
  readonly data: SaddleData;
  readonly norms: readonly BlockNorm[];
}

/** The blocks in which a proved model's errors are bounded. */
export function errorBlocks(blocks: Blocks): Int32Array[] {
  const { state, adjoint } = blocks;
  if (adjoint === undefined) return [state.velocity, state.pressure];
  return state.pressure.length > 0
    ? [withControl(blocks), state.pressure, adjoint.velocity, adjoint.pressure]
    : [withControl(blocks), adjoint.velocity];
}

/** Tries to prove a saddle point's stability. A box that is plainly too wide is not tried until asked. */
export class Prover {
  private outcome?: Proof | Unproved;
  private loose?: string;
  private settled = false;
  /** The box's own samples, which a misfit's target need not be. */
  private readonly inside: Point[];

  constructor(
    private readonly full: FullModel,
    private readonly blocks: Blocks,
    /** How many pressures are free by a constant. */
    private readonly freeLevels: number,
    private readonly sampling: GreedyOptions,
  ) {
    this.inside = sampling.samples.filter((point) => this.isInside(point));
    this.attempt(() => this.screen());
    if (this.loose === undefined) this.attempt(() => this.prove());
  }

  /** Why a smaller box would serve better. A loose proof stops counting once it is `settled` for. */
  get unproved(): string | undefined {
    const { outcome } = this;
    if (outcome instanceof Unproved) return outcome.lasts ? undefined : outcome.message;
    return this.settled ? undefined : this.loose;
  }

  /** Why no box would have a proof. */
  get obstacle(): string | undefined {
    const { outcome } = this;
    return outcome instanceof Unproved && outcome.lasts ? outcome.message : undefined;
  }

  /** The proof for this box as it is, if there is one. */
  settle(): Proof | undefined {
    this.settled = true;
    this.attempt(() => this.prove());
    return this.outcome instanceof Unproved ? undefined : this.outcome;
  }

  /** The tensors say how far the shape is stretched, and the divergence changes about as much again. */
  private screen(): undefined {
    const { parameters } = this.full.system;
    const { adjoint } = this.blocks;
    if (adjoint) checkControlForm(this.full, { ...this.blocks, adjoint });
    if (adjoint && this.freeLevels === 1)
      throw new Unproved('the control acts on the wall of an enclosed flow', true);
    if (this.freeLevels === 1 && overridesLevel(this.full.system, this.blocks.state))
      throw new Unproved(OVERRIDDEN_LEVEL, true);
    const described = viscousTensors(this.full.system);
    if (described === undefined) return;
    const ratio = new TensorRatio(described.tensors, parameters);
    const spreads = this.inside.map((point) => 1 / (ratio.at(point) / ratio.largest));
    const worst = spreads.reduce((k, own, m) => (own > spreads[k] ? m : k), 0);
    if (spreads[worst] <= LOOSE_SPREAD) return;
    this.loose = tooWide(describePoint(parameters, this.inside[worst]));
    if (spreads[worst] > 4 * USELESS) throw new Unproved(this.loose);
  }

  private attempt(step: () => Proof | undefined): void {
    try {
      this.outcome ??= step();
    } catch (error) {
      if (!(error instanceof Unproved)) throw error;
      const isFar = error.point !== undefined && !this.isInside(error.point);
      this.outcome = isFar ? new Unproved(FAR_TARGET, true) : error;
    }
  }

  private isInside(point: Point): boolean {
    const { parameters } = this.full.system;
    return parameters.every(({ min, max }, i) => min <= point[i] && point[i] <= max);
  }

  private prove(): Proof {
    const { full, blocks, sampling, inside } = this;
    const { system } = full;
    const { state, adjoint } = blocks;
    const place = { rows: adjoint ?? state, columns: state, enclosed: this.freeLevels > 0 };
    const isScalar = adjoint !== undefined && state.pressure.length === 0;
    const flow = (isScalar ? proveScalar : proveFlow)(full, place, sampling);
    const { factor, where } = looseness(system, flow.data, [...inside, ...sampling.fresh()]);
    if (!(factor <= USELESS)) throw new Unproved(tooWide(where));
    if (factor > LOOSE) this.loose ??= tooWide(where);
    const control = adjoint && proveControl(full, { ...blocks, adjoint }, flow, sampling);
    const data: SaddleData = {
      method: 'schur-complement',
      flow: flow.data,
      ...(control && { control: control.data }),
      slack: Float64Array.from(
        full.operator.terms,
        ({ roundOff }) => SLACK_UNITS * system.unit * roundOff.norm,
      ),
      shift: flow.shift,
      stretch: flow.stretch,
    };
    this.checkRoundOff(data);
    return { data, norms: control?.norms ?? flow.norms(state) };
  }

  /** A query is refused where round-off outweighs the proof. Twice as much leaves room between samples. */
  private checkRoundOff(data: SaddleData): void {
    const { system, operator } = this.full;
    const stability = { ...data, slack: data.slack.map((own) => 2 * own), shift: 2 * data.shift };
    const lower = stabilityAlone({ ...system, stability }, storedSum(operator));
    const point = this.sampling.samples.find((own) => !(lower(own) > 0));
    if (point === undefined) return;
    const reason = `the system at ${describePoint(system.parameters, point)} is too near to singular for a proof in double precision`;
    throw new Unproved(reason, this.loose === undefined, point);
  }
}

function tooWide(where: string): string {
  return `the operator at ${where} is too unlike that at the centre of the box for a proof of its stability`;
}
