import { describePoint } from '@ritz/expression';
import { TensorRatio, type SaddleData } from '@ritz/online';
import type { FullModel } from '../full/full-model.ts';
import type { GreedyOptions } from '../greedy.ts';
import type { Blocks } from '../prepare/prepared-system.ts';
import type { BlockNorm } from '../reduction/dual-norm.ts';
import type { Point } from '../sampling.ts';
import { looseness, proveFlow, viscousTensors } from './flow-proof.ts';
import { Unproved } from './parts.ts';

/** Bounds that are this many times wider than the centre's call for a smaller box, or for estimates. */
const [LOOSE, USELESS] = [20, 100];
/** The operator and the proof's description of it are summed apart. */
const SLACK_UNITS = 4;

export interface Proof {
  readonly data: SaddleData;
  readonly norms: readonly BlockNorm[];
}

/** The blocks in which a proved model's errors are bounded. */
export function errorBlocks({ state }: Blocks): Int32Array[] {
  return [state.velocity, state.pressure];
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
    private readonly enclosed: boolean,
    private readonly sampling: GreedyOptions,
  ) {
    const { parameters } = full.system;
    const isInside = (point: Point): boolean =>
      parameters.every(({ min, max }, i) => min <= point[i] && point[i] <= max);
    this.inside = sampling.samples.filter(isInside);
    this.screen();
    if (this.loose === undefined) this.attempt();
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
    this.attempt();
    return this.outcome instanceof Unproved ? undefined : this.outcome;
  }

  /** The tensors say how far the shape is stretched, and the divergence changes about as much again. */
  private screen(): void {
    const { parameters } = this.full.system;
    const described = viscousTensors(this.full.system);
    if (described === undefined) return;
    const ratio = new TensorRatio(described.tensors, parameters);
    const spreads = this.inside.map((point) => 1 / (ratio.at(point) / ratio.largest));
    const worst = spreads.reduce((k, own, m) => (own > spreads[k] ? m : k), 0);
    if (spreads[worst] <= LOOSE) return;
    this.loose = tooWide(describePoint(parameters, this.inside[worst]));
    if (spreads[worst] > USELESS ** 2) this.outcome = new Unproved(this.loose);
  }

  private attempt(): void {
    try {
      this.outcome ??= this.prove();
    } catch (error) {
      if (!(error instanceof Unproved)) throw error;
      this.outcome = error;
    }
  }

  private prove(): Proof {
    const { full, blocks, enclosed, sampling, inside } = this;
    const { system } = full;
    const { state } = blocks;
    if (blocks.adjoint) throw new Unproved('control', true);
    const flow = proveFlow(full, { rows: state, columns: state, enclosed }, sampling);
    const { factor, where } = looseness(system, flow.data, [...inside, ...sampling.fresh()]);
    if (!(factor <= USELESS)) throw new Unproved(tooWide(where));
    if (factor > LOOSE) this.loose ??= tooWide(where);
    const data: SaddleData = {
      method: 'schur-complement',
      flow: flow.data,
      slack: Float64Array.from(
        full.operator.terms,
        ({ roundOff }) => SLACK_UNITS * system.unit * roundOff.norm,
      ),
      shift: flow.shift,
      stretch: flow.stretch,
    };
    return { data, norms: [flow.velocityNorm(state.velocity), flow.pressureNorm(state.pressure)] };
  }
}

function tooWide(where: string): string {
  return `the operator at ${where} is too unlike that at the centre of the box for a proof of its stability`;
}
