import { dot, norm } from '@ritz/linalg';
import type { AdjointForm } from '../reduced-model.ts';
import { AffineProduct, UNIT, type VectorJet } from '../affine-product.ts';
import { BlockNorms } from './block-bounds.ts';
import {
  adjointErrorBound,
  outputErrorBound,
  roundOffAllowance,
  targetErrorBound,
  type ErrorJets,
  type RoundOffJets,
} from './bounds.ts';
import type { Terms } from '../coefficients.ts';
import { Equation } from '../equation.ts';
import type { Misfit } from './misfit.ts';
import type { State } from './state.ts';

/** A sum of products, tested with a reduced vector. */
interface Pairing {
  readonly test: VectorJet;
  readonly products: readonly { readonly product: AffineProduct; readonly scale: number }[];
}

/** s_N = ½ u_NᵀH u_N + lᵀu_N + p_Nᵀ r_u and its exact derivatives, with their bounds. */
export abstract class Functional {
  readonly value: Float64Array;
  readonly bound: Float64Array;
  /** The part of `bound` that is for round-off. */
  readonly allowance: Float64Array;
  abstract readonly adjoint: Equation;
  protected abstract readonly jets: ErrorJets;
  protected abstract readonly pairings: readonly Pairing[];
  /** What the form applies to: the state, or its difference from a target. */
  protected abstract readonly argument: RoundOffJets;
  /** H's, in a proved saddle point. */
  protected quadraticBlocks?: BlockNorms;
  private evaluatedMove = -1;

  constructor(protected readonly state: State) {
    [this.value, this.bound, this.allowance] = [0, 1, 2].map(() => state.derivatives.jet());
  }

  evaluate(): this {
    const { state, bound, allowance, adjoint } = this;
    if (this.evaluatedMove === state.move) return this;
    this.evaluatedMove = state.move;
    state.solve();
    this.solveAdjoint();
    this.findValues();
    const { splits } = state.derivatives;
    const { blocks } = state;
    // Round-off is paired with the coordinates in X, whose dual norm may exceed the blocks'.
    const stretch = blocks?.stability.data.stretch ?? 1;
    for (let d = 0; d < state.count; d++) {
      allowance[d] =
        stretch * roundOffAllowance(splits[d], this.argument, adjoint) + this.targetShare(d);
      if (d === 0) allowance[d] -= this.unseenRemainder();
      const error = blocks
        ? blocks.output(d, adjoint, this.quadraticBlocks)
        : outputErrorBound(splits, d, this.jets, state.alpha);
      bound[d] = error + allowance[d];
    }
    return this;
  }

  abstract solveAdjoint(): void;

  protected abstract targetShare(d: number): number;

  /** How much of the value's allowance is for a part of the load's remainder that the adjoint does not see. */
  protected unseenRemainder(): number {
    return 0;
  }

  protected findValues(): void {
    for (let d = 0; d < this.state.count; d++) this.value[d] = 0;
    for (const pairing of this.pairings) this.addPairing(pairing);
  }

  /** Each derivative of the products is formed once, and goes to every derivative that it enters. */
  private addPairing({ test, products }: Pairing): void {
    const { workspace } = this.adjoint;
    const { count, derivatives } = this.state;
    for (let b = 0; b < count; b++) {
      workspace.clearResult(test.size);
      for (const { product, scale } of products) product.addTo(b, scale);
      for (const { d, partner } of derivatives.uses[b]) {
        if (d >= count) break;
        this.value[d] += dot(test.coordinates[partner], workspace.result, test.size);
      }
    }
  }
}

/** fᵀu for a symmetric operator, whose adjoint is the state itself. */
export class Compliance extends Functional {
  readonly adjoint: Equation;
  protected readonly jets: ErrorJets;
  protected readonly pairings: readonly Pairing[];
  protected readonly argument: RoundOffJets;

  constructor(state: State) {
    super(state);
    const { equation, stateResidual, operatorNorm, stateError } = state;
    this.adjoint = this.argument = equation;
    this.jets = {
      stateResidual,
      operatorNorm,
      stateError,
      adjointResidual: stateResidual,
      quadraticNorm: state.derivatives.jet(),
    };
    const products = [
      { product: equation.source, scale: 2 },
      { product: equation.operator, scale: -1 },
    ];
    this.pairings = [{ test: equation, products }];
  }

  solveAdjoint(): void {
    this.state.solve();
  }

  protected targetShare(): number {
    return 0;
  }

  protected override findValues(): void {
    const { batch, isBatched, coordinates } = this.adjoint;
    if (batch && isBatched) this.value[0] = batch.compliance(coordinates[0]);
    else super.findValues();
  }

  /**
   * How far below `value` the full compliance may be. With a definite operator its error eᵀAe is not
   * negative, which leaves round-off, and whatever asymmetry the operator had within round-off.
   */
  boundBelow(): number {
    if (!this.state.system.definite) return this.bound[0];
    return this.allowance[0] + 2 * this.adjoint.floor[0] * this.state.stateError[0];
  }
}

/** A linear or quadratic form with an adjoint basis of its own. */
export class DualWeightedForm extends Functional {
  readonly adjoint: Equation;
  protected readonly jets: ErrorJets;
  protected readonly pairings: readonly Pairing[];
  protected readonly argument: VectorJet & RoundOffJets;
  private readonly quadratic: Terms;
  private readonly products: readonly AffineProduct[];

  constructor(
    state: State,
    private readonly form: AdjointForm,
    private readonly misfit?: Misfit,
  ) {
    super(state);
    const { equation, table, stateResidual, operatorNorm, stateError } = state;
    const argument = (this.argument = misfit ?? equation);
    const linear = table.add(form.linear, misfit?.slot);
    this.quadratic = table.add(form.quadratic);
    if (state.blocks && this.quadratic.count > 0) {
      const { count } = state.blocks.stability;
      this.quadraticBlocks = new BlockNorms(this.quadratic, form.quadratic, count);
    }
    const [l, h, f, a] = (this.products = [
      new AffineProduct(form.linearOnState, linear, UNIT),
      new AffineProduct(form.quadraticOnState, this.quadratic, argument),
      new AffineProduct(form.loadOnAdjoint, state.load, UNIT),
      new AffineProduct(form.operatorOnAdjoint, state.operator, equation),
    ]);
    this.adjoint = new Equation(
      form.adjoint,
      {
        source: linear,
        operator: state.operator,
        coupling: { terms: this.quadratic, x: argument },
      },
      state.system,
      this.products,
    );
    this.jets = {
      stateResidual,
      operatorNorm,
      stateError,
      adjointResidual: this.adjoint.residual,
      quadraticNorm: state.derivatives.jet(),
    };
    this.pairings = [
      {
        test: argument,
        products: [
          { product: l, scale: 1 },
          { product: h, scale: 0.5 },
        ],
      },
      {
        test: this.adjoint,
        products: [
          { product: f, scale: 1 },
          { product: a, scale: -1 },
        ],
      },
    ];
  }

  /** A linear output's adjoint does not depend on the state, which is then left unsolved. */
  solveAdjoint(): void {
    const { state, quadratic } = this;
    if (quadratic.count > 0) state.solve();
    this.misfit?.update();
    for (const product of this.products) product.forget();
    this.adjoint.solve(state.size, state.count);
    this.quadraticBlocks?.update(state.count);
    for (let d = 0; d < state.count; d++) {
      this.jets.quadraticNorm[d] = quadratic.weightedMagnitude(d, this.form.quadratic.norms);
    }
  }

  protected targetShare(d: number): number {
    const { misfit, state, jets } = this;
    if (misfit === undefined) return 0;
    const split = state.derivatives.splits[d];
    return targetErrorBound(split, jets.quadraticNorm, this.adjoint.sourceNorm(d), misfit);
  }

  protected override unseenRemainder(): number {
    const { state, adjoint, form } = this;
    if (form.remainderShares === undefined) return 0;
    const { heights, values: shares } = form.remainderShares;
    const { allowance } = state.system.state.source;
    const [p] = adjoint.coordinates;
    let sum = 0;
    for (let q = 0, at = 0; q < heights.length; at += heights[q++]) {
      if (heights[q] === 0) continue;
      const size = Math.abs(state.table.values[state.load.start(0) + q]) * allowance[q];
      for (let j = 0; j < adjoint.size; j++) sum += size * Math.abs(p[j]) * (1 - shares[at + j]);
    }
    return sum;
  }

  /** Δp, after `solveAdjoint`. */
  adjointBound(): number {
    const { blocks, alpha } = this.state;
    return blocks
      ? norm(blocks.adjoint(this.adjoint, this.quadraticBlocks))
      : adjointErrorBound(this.jets, alpha);
  }

  /** Δp for a misfit's true target too, whose error is more right-hand side. */
  adjointFieldBound(): number {
    const { jets, misfit, state } = this;
    return this.adjointBound() + (jets.quadraticNorm[0] * (misfit?.targetError ?? 0)) / state.alpha;
  }

  /** The part of Δp that is not inherited from the state. */
  ownAdjointBound(): number {
    const { blocks, alpha } = this.state;
    return blocks ? norm(blocks.adjoint(this.adjoint)) : this.adjoint.residual[0] / alpha;
  }
}
