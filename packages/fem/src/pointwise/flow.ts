// ρ (u·∇)u − ∇·(ν ∇u) + ∇p = f and ∇·u = 0, with the conditions of a Stokes flow.
import { FieldError } from '@ritz/errors';
import { constant, negate, subtract, times, ZERO, type Expression } from '@ritz/expression';
import { perAxis, type Datum } from '../forms/datum.ts';
import { patchesOver } from '../physics/names.ts';
import { nodesOfSide } from '../physics/patch-nodes.ts';
import type { Fluid, StokesForms, StokesProblem } from '../physics/stokes/flow.ts';
import type { Quantity } from '../physics/stokes/quantities.ts';
import { PRESSURE_WEIGHT } from '../physics/stokes/stokes.ts';
import {
  orZero,
  PointwiseForm,
  productOf,
  sidesOtherwise,
  sumOf,
  symbol,
  Writer,
  type Body,
} from './form.ts';
import { outflow } from './outflow.ts';
import { membersOf, shareOf, type PointwisePart } from './outputs.ts';
import { atNodes } from './quadrature.ts';

const p = symbol('p');

export class InertialFlow {
  readonly form: PointwiseForm;
  /** In a closed domain, the pressure's unknown that is set to zero. */
  readonly pinned?: number;
  private readonly writer: Writer;
  private readonly u: readonly Expression[];
  private readonly gradient: readonly (readonly Expression[])[];

  constructor(
    private readonly flow: StokesForms,
    { density, boundaries }: StokesProblem & { density: Datum },
  ) {
    const { domain, bodies, conditions, pressure } = flow;
    const writer = (this.writer = new Writer(domain));
    const names = writer.components.slice(0, pressure);
    const [u, gradient] = [names.map(symbol), names.map((name) => writer.gradient(name))];
    [this.u, this.gradient] = [u, gradient];
    const zeros = names.map(() => ZERO);
    const written = bodies.map(({ patches, viscosity, force, typical }): Body => {
      const [nu, f] = [writer.data(viscosity), writer.vector(force)];
      const momentum = gradient.flatMap((row, i) => [
        subtract(times(writer.data(density), productOf(u, row)), f[i]),
        ...row.map((slope, j) => subtract(times(nu, slope), i === j ? p : ZERO)),
      ]);
      const [usual] = domain.algebra.atSamples(typical);
      const friction = gradient.flatMap((row) => [
        ZERO,
        ...row.map((s) => times(constant(usual), s)),
      ]);
      return {
        cells: patches.flatMap(({ cells }) => cells),
        fluxes: [...momentum, negate(sumOf(gradient.map((row, i) => row[i]))), ...zeros],
        positive: [viscosity, orZero(density)],
        norm: [...friction, times(constant(PRESSURE_WEIGHT / usual), p), ...zeros],
        path: ['physics'],
      };
    });
    const borders = conditions.tractions.map(({ sides, vector }) => ({
      sides,
      outflow: vector.map((entry) => negate(writer.data(entry))),
      path: vector[0].path,
    }));
    const otherwise = sidesOtherwise(domain, boundaries);
    this.form = new PointwiseForm(writer, written, borders, conditions.prescriptions, otherwise);
    if (!conditions.closed) return;
    const { perCell, ofCells, offset } = domain.space.components[pressure];
    const cell = domain.shape.pieces.length >> 1;
    const others = ofCells
      .slice(cell * perCell + 1, (cell + 1) * perCell)
      .map((node) => offset + node);
    const { sites, unknowns } = atNodes(domain, pressure, [{ cell }], new Set(others));
    this.form.given.push({ ...writer.ofValues(sites, [], ['physics']), unknowns });
    [this.pinned] = unknowns;
  }

  /** The force on some boundaries, along a direction. */
  private force({ over, along, factor, path }: Quantity): PointwisePart {
    const { domain, conditions } = this.flow;
    const { part, sides } = outflow(this.form, over, perAxis(along!, this.u.length), factor, path);
    const nodes = new Set(sides.flatMap((side) => nodesOfSide(domain, side)));
    const own = new Set(sides);
    const touches = (side: number): boolean =>
      !own.has(side) && nodesOfSide(domain, side).some((node) => nodes.has(node));
    if (conditions.closed && domain.sides.outer().some(touches)) throw arbitraryLevel(path);
    return part;
  }

  quantity(quantity: Quantity): PointwisePart {
    const { flow, writer } = this;
    const { name, over, overKey, path, factor } = quantity;
    if (name === 'force') return this.force(quantity);
    const patches = patchesOver(flow.domain, over, [...path, overKey]);
    const share = name.startsWith('mean-') ? shareOf(flow.domain, patches, path) : constant(1);
    const { kind, members } = membersOf(flow.domain, patches);
    const terms = this.form.byBody(kind, members, path, (_, k) => {
      const expression = times(writer.data(factor), this.integrand(quantity, flow.bodies[k]));
      writer.checkSymbols({ expression, path }, patches);
      return [times(share, expression)];
    });
    return { tested: [{ terms }] };
  }

  private integrand({ name, along, path }: Quantity, { viscosity, force }: Fluid): Expression {
    const { u, gradient, writer } = this;
    const n = writer.normal;
    const direction = (inPlane?: Expression[]): Expression[] => {
      if (along) return writer.vector(along);
      if (inPlane && u.length === 2) return inPlane;
      throw new FieldError(
        '',
        path,
        `${name} needs "along", the direction of the component that is meant`,
      );
    };
    const curl = (u.length === 2 ? [2] : [0, 1, 2]).map((i) =>
      subtract(gradient[(i + 2) % 3][(i + 1) % 3], gradient[(i + 1) % 3][(i + 2) % 3]),
    );
    switch (name) {
      case 'mean-velocity':
        return productOf(u, direction());
      case 'mean-pressure':
        return p;
      case 'flow-rate':
        return productOf(u, n);
      case 'vorticity':
        if (u.length === 2 && along)
          throw new FieldError('', along.path, 'in the plane vorticity is a number; remove it');
        return u.length === 2 ? curl[0] : productOf(curl, direction());
      case 'enstrophy':
        return times(constant(0.5), productOf(curl, curl));
      case 'wall-shear-stress': {
        const t = direction([negate(n[1]), n[0]]);
        const slope = gradient.map((row) => productOf(row, n));
        const across = times(productOf(slope, n), productOf(t, n));
        return times(viscosity.expression, subtract(across, productOf(slope, t)));
      }
      case 'dissipation':
        return times(viscosity.expression, productOf(gradient.flat(), gradient.flat()));
      default:
        return productOf(writer.vector(force), u);
    }
  }
}

export function arbitraryLevel(path: Datum['path']): FieldError {
  return new FieldError(
    '',
    path,
    "with the flow through the whole boundary given, the pressure's level is arbitrary, and this " +
      'depends on it; use a pressure-drop, or leave an outlet free of stress',
  );
}
