import { format } from '@ritz/expression';
import { Evaluator, type FieldData, type ReducedSystem } from '@ritz/model';
import type { FullModel } from '../full/full-model.ts';
import type { Point } from '../sampling.ts';
import type { Stability } from '../stability/stability.ts';
import { Basis } from './basis.ts';
import { matrixColumns, vectorColumns } from './columns.ts';
import { EquationBuilder } from './equation-builder.ts';
import { FormBuilder, matrixTerms, reducedOutput } from './output-builder.ts';

/** The growing bases of a full model, and the reduced system that they give at any moment. */
export class Reducer {
  readonly basis: Basis;
  /** For each output that needs an adjoint. */
  readonly forms: readonly (FormBuilder | undefined)[];
  private readonly state: EquationBuilder;
  private latest?: { readonly version: number; readonly evaluator: Evaluator };

  constructor(
    private readonly full: FullModel,
    private readonly stability: Stability,
    mostSize: number,
  ) {
    const { load: loadTerms, outputs } = full.system;
    const basis = (this.basis = new Basis(full.innerProduct, Math.min(mostSize, full.size)));
    const load = vectorColumns(full, loadTerms);
    const operator = matrixColumns(full, full.operator, basis);
    const coupling = matrixColumns(full, [], basis);
    this.state = new EquationBuilder(
      full,
      basis,
      { source: load, coupling, operator },
      load.count() + full.operator.length * basis.mostSize,
    );
    this.forms = outputs.map((output) =>
      output.linear.length + output.quadratic.length > 0
        ? new FormBuilder(full, output, { basis, load, operator })
        : undefined,
    );
  }

  snapshot(point: Point): Float64Array {
    const { full } = this;
    return full.solveAt(point, (solver) => solver.solve(full.assemble(full.system.load, point)));
  }

  /** The evaluator that serving uses too, for the bases as they are now. */
  evaluator(): Evaluator {
    let version = this.basis.size + this.stability.data().constants.length;
    for (const form of this.forms) version += form?.basis.size ?? 0;
    if (this.latest?.version !== version)
      this.latest = { version, evaluator: new Evaluator(this.current()) };
    return this.latest.evaluator;
  }

  /** The state's basis and the lifting, in the user's unknowns. */
  field(unknowns: number): FieldData {
    const { kept, lifting } = this.full.system;
    const basis = Array.from({ length: this.basis.size }, (_, j) => {
      const column = this.basis.column(j);
      const vector = new Float64Array(unknowns);
      for (let k = 0; k < kept.length; k++) vector[kept[k]] = column[k];
      return vector;
    });
    return {
      basis,
      lifting: lifting.map(({ coefficient, vector }) => ({
        coefficient: format(coefficient),
        vector,
      })),
    };
  }

  private current(): ReducedSystem {
    const { system, operator, innerProduct } = this.full;
    return {
      parameters: [...system.parameters],
      symmetric: system.symmetric,
      operator: matrixTerms(operator),
      load: system.load.map(({ coefficient }) => format(coefficient)),
      normSlack: innerProduct.slack,
      stability: this.stability.data(),
      state: this.state.current(),
      outputs: system.outputs.map((output, k) => reducedOutput(output, this.forms[k]?.current())),
    };
  }
}
