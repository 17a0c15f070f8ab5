import { ONE } from '@ritz/expression';
import { scatter } from '@ritz/linalg';
import { modeCount, Modes, type ModalSystem, type ModeData } from '@ritz/online';
import type { Vibration } from '@ritz/problem';
import type { FullModel } from '../full/full-model.ts';
import type { MeasuredMatrix } from '../full/spectrum.ts';
import type { Stability } from '../operators/operator-class.ts';
import { matrixColumns, vectorColumns, type Columns } from '../reduction/columns.ts';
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
  /** The anchor's. There are none until `setLoads`. */
  loads: readonly Float64Array[] = [];
  private source: Columns;
  private anchor: ModeData['anchor'];
  private readonly current: () => ModalSystem;
  private latest?: { readonly steps: number; readonly modes: Modes };

  constructor(
    setup: Setup,
    private readonly stability: Stability,
    vibration: Vibration,
    readonly mass: readonly MeasuredMatrix[],
    { weights, norm }: Anchor,
    mostSteps: number,
  ) {
    const { full, operatorClass, prepared } = setup;
    const { parameters, assemblyLoss } = prepared;
    this.full = full;
    this.count = modeCount(vibration);
    this.space = new Space(full, operatorClass, mostSteps, mostSteps * (this.count + 1));
    this.source = vectorColumns(full, []);
    this.anchor = { weights, level: norm };
    const equation = new EquationBuilder(full, this.space, {
      source: {
        mostCount: MOST_LOADS,
        count: () => this.source.count(),
        write: (k, column) => this.source.write(k, column),
        row: (w, count) => this.source.row(w, count),
        roundOff: (k) => this.source.roundOff(k),
      },
      coupling: matrixColumns(full, mass, this.space.basis),
      operator: matrixColumns(full, full.operator.terms, this.space.basis),
    });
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
      modes: { ...own, anchor: this.anchor, equation: equation.current() },
    });
  }

  setLoads({ loads, level }: ReturnType<Anchor['loads']>): void {
    const terms = loads.map((vector) => ({
      coefficient: ONE,
      vector,
      magnitude: vector.map(Math.abs),
    }));
    this.loads = loads;
    this.source = vectorColumns(this.full, terms);
    this.anchor = { ...this.anchor, level };
    this.latest = undefined;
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
}
