import { differentiate, evaluate, type Expression } from '@ritz/expression';
import { addScaled, multiply } from '@ritz/linalg';
import type { PreparedMatrix, PreparedOutput } from '../prepare/prepared-system.ts';
import type { Point } from '../sampling.ts';
import type { FullModel } from './full-model.ts';
import { assemble, type Start } from './operator.ts';

/** The full solutions that bases are made of, exact unless they have a start. The caller may overwrite them. */
export class Snapshots {
  private lastTarget?: { readonly key: string; readonly state: Float64Array };

  constructor(private readonly full: FullModel) {}

  state(point: Point, start?: Start): Float64Array[] {
    const { full } = this;
    return full.journal.recall('state', keyOf(point, start), () =>
      full.solveAt(point, (solver) => [solver.solve(this.load(point), start)]),
    );
  }

  /** The state, and ∂u/∂μ_i from A ∂u = ∂f − ∂A u for each parameter that can move. */
  withSensitivities(point: Point): Float64Array[] {
    const { full } = this;
    const slopes = <T extends { coefficient: Expression }>(terms: readonly T[], i: number): T[] =>
      terms.map((term) => ({ ...term, coefficient: differentiate(term.coefficient, i) }));
    return full.journal.recall('sensitivities', point, () =>
      full.solveAt(point, (solver) => {
        const state = solver.solve(this.load(point));
        const sources = full.system.parameters.flatMap(({ min, max }, i) => {
          const source = assemble(slopes(full.load.terms, i), point, full.size);
          addProduct(source, -1, slopes(full.operator.terms, i), point, state);
          return min < max && source.every(Number.isFinite) ? [source] : [];
        });
        return [state, ...sources.map((source) => solver.solve(source))];
      }),
    );
  }

  /** Aᵀ p = H u + l, where a misfit has u less the solution at `target` for u. */
  adjoint(
    output: PreparedOutput,
    point: Point,
    target = output.target ?? [],
    starts?: { adjoint: Start; state: () => Start },
  ): Float64Array[] {
    const { full } = this;
    const variables = [...point, ...target];
    return full.journal.recall(`adjoint ${output.name}`, keyOf(variables, starts?.adjoint), () => {
      const z = output.target && this.targetState(target);
      return full.solveAt(point, (solver) => {
        const source = assemble(output.linear, variables, full.size);
        if (output.quadratic.length > 0) {
          const state = solver.solve(this.load(point), starts?.state());
          addProduct(source, 1, output.quadratic, point, z ? addScaled(state, -1, z) : state);
        }
        return [solver.solveTransposed(source, starts?.adjoint)];
      });
    });
  }

  private targetState(target: Point): Float64Array {
    const key = target.join();
    if (this.lastTarget?.key !== key) this.lastTarget = { key, state: this.state(target)[0] };
    return this.lastTarget.state;
  }

  private load(point: Point): Float64Array {
    return assemble(this.full.load.terms, point, this.full.size);
  }
}

/** A point may be taken again once the basis has grown. */
function keyOf(point: Point, start?: Start): Point {
  return start ? [...point, start.size] : point;
}

function addProduct(
  y: Float64Array,
  sign: number,
  terms: readonly PreparedMatrix[],
  point: Point,
  x: Float64Array,
): void {
  for (const { coefficient, matrix } of terms) {
    const weight = sign * evaluate(coefficient, point);
    if (weight !== 0) addScaled(y, weight, multiply(matrix, x));
  }
}
