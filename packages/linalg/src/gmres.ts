import { Panel } from './dense/panel.ts';
import { divideBy, norm } from './dense/vector.ts';

/** The generalised minimal residual method, for operators of one order. */
export class Gmres {
  private readonly basis: Panel;

  constructor(
    order: number,
    private readonly mostSteps: number,
  ) {
    this.basis = new Panel(order, mostSteps);
  }

  /**
   * Overwrites b with the x of its Krylov space for which ‖b − B x‖ is least, and gives that norm over
   * b's. After each step `goesOn` is told that share. `apply` overwrites a vector with its image.
   */
  solve(
    apply: (x: Float64Array) => void,
    b: Float64Array,
    goesOn: (share: number, steps: number) => boolean,
  ): number {
    const { basis } = this;
    const first = norm(b);
    if (first === 0) return 0;
    // The Hessenberg matrix's columns and the first unit vector, turned so that the matrix is triangular.
    const columns: number[][] = [];
    const rotations: [cos: number, sin: number][] = [];
    const right = [1];
    basis.size = 0;
    for (let length = first, k = 0; ; k++) {
      basis.append(divideBy(b, length));
      apply(b);
      const column = Array.from(basis.dots(b));
      basis.addCombination(
        b,
        column.map((entry) => -entry),
      );
      length = norm(b);
      rotations.forEach(([cos, sin], i) => {
        [column[i], column[i + 1]] = [
          cos * column[i] + sin * column[i + 1],
          cos * column[i + 1] - sin * column[i],
        ];
      });
      const pivot = Math.hypot(column[k], length);
      const [cos, sin] = [column[k] / pivot, length / pivot];
      rotations.push([cos, sin]);
      column[k] = pivot;
      columns.push(column);
      right.push(-sin * right[k]);
      right[k] *= cos;
      if (!(length > 0) || k + 1 === this.mostSteps || !goesOn(Math.abs(right[k + 1]), k + 1))
        break;
    }
    const share = Math.abs(right.pop()!);
    for (let k = columns.length - 1; k >= 0; k--) {
      right[k] /= columns[k][k];
      for (let i = 0; i < k; i++) right[i] -= right[k] * columns[k][i];
    }
    basis.addCombination(
      b.fill(0),
      right.map((entry) => first * entry),
    );
    return share;
  }
}
