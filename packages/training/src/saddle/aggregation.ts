import { addScaled, multiply } from '@ritz/linalg';
import type { FullModel } from '../full/full-model.ts';
import type { Enrichment } from '../operators/operator-class.ts';
import type { Blocks } from '../prepare/prepared-system.ts';
import type { Basis } from '../reduction/basis.ts';
import type { Point } from '../sampling.ts';
import { constantOn } from './free-pressure.ts';
import { moved, NEGLIGIBLE, supremizers, type SupremizerOption } from './supremizers.ts';

/**
 * State and adjoint share one space, which holds both their snapshots and both their pressures'
 * supremizers. That keeps the reduced optimality system stable, with 13 vectors for each snapshot.
 */
export class AggregatedEnrichment implements Enrichment {
  constructor(
    private readonly full: FullModel,
    private readonly basis: Basis,
    private readonly blocks: Required<Blocks>,
    private readonly option: SupremizerOption,
    private readonly holdsFlux: boolean,
  ) {}

  add(snapshot: Float64Array, point: Point): void {
    const { full, basis, option } = this;
    const { state, adjoint, control } = this.blocks;
    const { innerProduct } = full;
    const noise = NEGLIGIBLE * innerProduct.norm(snapshot);
    const matters = (part: Float64Array): boolean => innerProduct.norm(part) > noise;
    /** The vector is in the adjoint's block. Gives its twin in the state's, if it was new. */
    const addTwice = (part: Float64Array, name: keyof typeof state): Float64Array | undefined => {
      if (!basis.add(part)) return undefined;
      const twin = moved(part, adjoint[name], state[name]);
      basis.add(twin.slice());
      return twin;
    };

    if (this.holdsFlux && basis.size === 0) this.addFluxBalance(point);

    // A control on the boundary takes along the velocity that extends it with the least norm.
    const velocity = moved(
      multiply(innerProduct.matrix, snapshot),
      state.velocity,
      adjoint.velocity,
    );
    innerProduct.factor.solve(velocity);
    const extended = addScaled(moved(snapshot, control), 1, moved(snapshot, state.velocity));
    addScaled(extended, -1, moved(velocity, adjoint.velocity, state.velocity));

    for (const part of [velocity, moved(snapshot, adjoint.velocity)].filter(matters))
      addTwice(part, 'velocity');
    const pressures = [state, adjoint].map((own) =>
      moved(snapshot, own.pressure, adjoint.pressure),
    );
    for (const part of pressures.filter(matters)) {
      const pressure = addTwice(part, 'pressure');
      if (pressure === undefined) continue;
      for (const partner of supremizers(full, option, pressure, adjoint.velocity, point))
        addTwice(partner, 'velocity');
    }
    if (matters(moved(snapshot, control))) basis.add(extended);
  }

  /**
   * In a closed domain the level of the adjoint's pressure holds a boundary control to the net flux
   * that the data leave. It has no twin, and its supremizer is a control.
   */
  private addFluxBalance(point: Point): void {
    const { full, basis, blocks } = this;
    const level = constantOn(blocks.adjoint.pressure, full.size);
    const [partner] = supremizers(full, 'snapshot', level, blocks.control, point);
    basis.add(level);
    basis.add(partner);
  }
}
