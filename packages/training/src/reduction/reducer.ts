import { format } from '@ritz/expression';
import { scatter } from '@ritz/linalg';
import { Evaluator, type FieldData, type ReducedSystem } from '@ritz/online';
import type { TrainingSettings } from '@ritz/problem';
import type { FullModel } from '../full/full-model.ts';
import type { OperatorClass, Stability } from '../operators/operator-class.ts';
import { matrixColumns, vectorColumns } from './columns.ts';
import { EquationBuilder } from './equation-builder.ts';
import { exactSteps } from './exact-points.ts';
import { formBuilder, storedMatrices, storedOutput, storedSum } from './output-builder.ts';
import { Space } from './space.ts';

/** The growing bases of a full model, and the reduced system that they give at any moment. */
export class Reducer {
  readonly state: Space;
  /** For each output that needs one. */
  readonly adjoints: readonly (Space | undefined)[];
  private readonly current: (whole: boolean) => ReducedSystem;
  private latest?: { readonly steps: number; readonly evaluator: Evaluator };

  constructor(
    readonly full: FullModel,
    operatorClass: OperatorClass,
    private readonly stability: Stability,
    private readonly settings: TrainingSettings,
  ) {
    const extra = exactSteps(settings);
    const maxSize = settings.maxSize + extra;
    const { parameters, outputs, symmetric, assemblyLoss } = full.system;
    const withSensitivities =
      settings.greedy === 'sensitivities'
        ? maxSize
        : extra + outputs.filter(({ target }) => target).length;
    this.state = new Space(
      full,
      operatorClass,
      maxSize,
      maxSize + withSensitivities * parameters.length,
    );
    this.adjoints = outputs.map(({ linear, quadratic }) =>
      linear.length + quadratic.length > 0
        ? new Space(full, operatorClass, maxSize, maxSize)
        : undefined,
    );
    const { basis } = this.state;
    const load = vectorColumns(full, full.load.terms);
    const operator = matrixColumns(full, full.operator.terms, basis);
    const coupling = matrixColumns(full, [], basis);
    const equation = new EquationBuilder(full, this.state, { source: load, coupling, operator });
    const forms = this.adjoints.map(
      (space, k) => space && formBuilder(full, outputs[k], { basis, load, operator }, space),
    );
    const stored = outputs.map(storedOutput);
    const fixed = {
      parameters: [...parameters],
      symmetric,
      definite: symmetric && operatorClass.coercive,
      operator: storedMatrices(full.operator),
      load: storedSum(full.load),
      normSlack: full.innerProduct.slack,
      ...(assemblyLoss && { assemblyLoss }),
    };
    this.current = (whole) => ({
      ...fixed,
      stability: stability.data(),
      state: equation.current(),
      outputs: forms.map((form, k) => (form ? { ...stored[k], form: form(whole) } : stored[k])),
    });
  }

  /** For the bases as they are now. */
  system(): ReducedSystem {
    return this.current(true);
  }

  /** The evaluator that serving uses too. It can solve for the state and the adjoints, but gives no outputs. */
  evaluator(): Evaluator {
    let steps = this.state.steps.length;
    for (const space of this.adjoints) steps += space?.steps.length ?? 0;
    if (
      this.latest?.steps !== steps ||
      this.latest.evaluator.state.system.stability !== this.stability.data()
    )
      this.latest = { steps, evaluator: new Evaluator(this.current(false)) };
    return this.latest.evaluator;
  }

  /** The state's basis and the lifting in the user's unknowns, and the adjoints' bases if they are wanted. */
  field(unknowns: number): Pick<FieldData, 'basis' | 'starts' | 'adjoints' | 'lifting'> {
    const { kept, lifting, outputs } = this.full.system;
    const inFull = ({ basis, blockNorms }: Space): Pick<FieldData, 'basis' | 'starts'> => {
      const starts = new Int32Array(basis.size);
      return {
        basis: Array.from(starts, (_, j) => {
          const vector = scatter(new Float64Array(unknowns), kept, basis.column(j));
          if (blockNorms === undefined) return vector;
          starts[j] = vector.findIndex((entry) => entry !== 0);
          return vector.slice(starts[j], vector.findLastIndex((entry) => entry !== 0) + 1);
        }),
        ...(blockNorms && { starts }),
      };
    };
    return {
      ...inFull(this.state),
      ...(this.settings.adjointFields && {
        adjoints: this.adjoints.flatMap((space, k) =>
          space ? [{ output: outputs[k].name, ...inFull(space) }] : [],
        ),
      }),
      lifting: lifting.map(({ coefficient, vector }) => ({
        coefficient: format(coefficient),
        vector,
      })),
    };
  }
}
