// The builder of each physics in table.ts. They stand apart because they load the finite elements.
import type { BuiltSystem } from '../affine-system.ts';
import { buildDiffusion } from './diffusion/build.ts';
import { buildElasticity } from './elasticity/build.ts';
import { buildNavierStokes } from './navier-stokes/build.ts';
import { buildPotentialFlow } from './potential-flow/build.ts';
import type { Setting } from './setting.ts';
import { buildStokes } from './stokes/build.ts';
import type { Physics } from './table.ts';

export const BUILDERS: {
  [Own in Physics as Own['type']]: (physics: Own, setting: Setting) => BuiltSystem;
} = {
  diffusion: buildDiffusion,
  'potential-flow': buildPotentialFlow,
  stokes: buildStokes,
  'navier-stokes': buildNavierStokes,
  elasticity: buildElasticity,
};
