import { ONE } from '@ritz/expression';
import { scatter } from '@ritz/linalg';
import { modeCount, Modes, type ModalSystem } from '@ritz/online';
import type { Vibration } from '@ritz/problem';
import type { FullModel } from '../full/full-model.ts';
import type { MeasuredMatrix } from '../full/spectrum.ts';
import type { Stability } from '../operators/operator-class.ts';
import { matrixColumns, vectorColumns } from '../reduction/columns.ts';
import { EquationBuilder } from '../reduction/equation-builder.ts';
import { storedMatrices } from '../reduction/output-builder.ts';
import { Space } from '../reduction/space.ts';
import type { Setup } from '../steady/set-up.ts';
import { MOST_LOADS, type Anchor } from './anchor.ts';

/** The growing basis of the modes, and the reduced system that it gives at any moment. */
export class ModeBasis {
  readonly full: FullModel;
  /** The modes that are bounded. */
  readonly count: number;
  readonly space: Space;
  /** The anchor's. There are none until it is lowered. */
  loads: readonly Float64Array[] = [];
  /** Whether its level could not be reached with as many loads as a model may have. */
  isCrowded = false;
  private level: number;
  private equation?: EquationBuilder;
  private readonly current: () => ModalSystem;
  private latest?: { readonly steps: number; readonly modes: Modes };

  constructor(
    { full, operatorClass }: Setup,
    private readonly stability: Stability,
    vibration: Vibration,
    readonly mass: readonly MeasuredMatrix[],
    readonly anchor: Anchor,
    mostSteps: number,
  ) {
    const { parameters, assemblyLoss } = full.system;
    this.full = full;
    this.count = modeCount(vibration);
    this.space = new Space(full, operatorClass, mostSteps, mostSteps * (this.count + 1));
    this.level = anchor.norm;
    const fixed = {
      parameters: [...parameters],
      operator: storedMatrices(full.operator),
      normSlack: full.innerProduct.slack,
      assemblyLoss,
    };
    const own = { frequencies: [...vibration.frequencies], mass: storedMatrices({ terms: mass }) };
    this.current = () => ({
      ...fixed,
      stability: stability.data(),
      modes: {
        ...own,
        anchor: { weights: anchor.weights, level: this.level },
        equation: (this.equation ??= this.newEquation()).current(),
      },
    });
  }

  /** Takes the loads that bring the anchor's level down to about `target`. */
  lowerAnchor(target: number, count = this.anchor.countAbove(target)): void {
    ({ loads: this.loads, level: this.level } = this.anchor.loads(target, count));
    this.isCrowded = count > MOST_LOADS;
    this.equation = this.latest = undefined;
  }

  /** The evaluator that serving uses too, for the basis as it is now. */
  modes(): Modes {
    const steps = this.space.steps.length;
    if (
      this.latest?.steps !== steps ||
      this.latest.modes.pencil.system.stability !== this.stability.data()
    )
      this.latest = { steps, modes: new Modes(this.current()) };
    return this.latest.modes;
  }

  /** In the user's unknowns. */
  vectors(): Float64Array[] {
    const { unknowns, kept } = this.full.system;
    const { basis } = this.space;
    return Array.from({ length: basis.size }, (_, j) =>
      scatter(new Float64Array(unknowns), kept, basis.column(j)),
    );
  }

  private newEquation(): EquationBuilder {
    const { full, space, mass, loads } = this;
    const terms = loads.map((vector) => ({
      coefficient: ONE,
      vector,
      magnitude: vector.map(Math.abs),
    }));
    return new EquationBuilder(full, space, {
      source: vectorColumns(full, terms),
      coupling: matrixColumns(full, mass, space.basis),
      operator: matrixColumns(full, full.operator.terms, space.basis),
    });
  }
}
