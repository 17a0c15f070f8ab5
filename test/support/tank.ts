// A strip that is heated evenly and insulated, so that each step has a closed form.
export const TANK = {
  version: 1,
  name: 'tank',
  parameters: [
    { name: 'loss', min: 0.5, max: 2 },
    { name: 'power', min: 0, max: 10 },
  ],
  geometry: {
    regions: {
      tank: {
        outline: {
          rectangle: [
            [0, 0],
            [2, 1],
          ],
        },
      },
    },
  },
  mesh: { size: 0.5 },
  physics: { type: 'diffusion', reaction: 'loss', source: 'power', capacity: 2 },
  time: { step: 0.1, initial: 1 },
  outputs: { mean: { mean: 'u', over: 'tank' } },
  training: { samples: 30 },
};

/** The temperature after each step, given as [length, power]. */
export function tankValues(loss, steps, value = 1) {
  return steps.map(([step, power]) => (value = (2 * value + step * power) / (2 + step * loss)));
}
