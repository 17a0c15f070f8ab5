import { boxCentre } from '@ritz/expression';
import type { Box } from '@ritz/online';
import type { AffineSystem, Problem } from '@ritz/problem';

/** A cell has its share of the samples, but no fewer than this. The greedy adds any that it lacks. */
const FEWEST_SAMPLES = 200;

/** The problem on a part of its box. It shares every matrix that does not depend on the box. */
export function within(problem: Problem, box: Box, share = 1): Problem {
  if (box.every(({ whole }) => whole === undefined)) return problem;
  const { training, subdomains } = problem as Problem & Pick<AffineSystem, 'subdomains'>;
  const samples = Math.max(share * training.samples, Math.min(training.samples, FEWEST_SAMPLES));
  return {
    ...problem,
    parameters: box,
    training: { ...training, samples: Math.ceil(samples) },
    // The stability bound takes the diffusion to be that at the centre of its own box.
    ...(subdomains && {
      subdomains: subdomains.diffusionAt && {
        ...subdomains,
        diffusion: subdomains.diffusionAt(boxCentre(box)),
      },
    }),
  };
}
