/** The document that `ritz init` writes. */
export function starter(name: string): string {
  return `version: 1
name: ${name}
description: Heat flows through a plate and round an insert of another material.

# A model answers for every point of this box.
parameters:
  - { name: width, min: 1, max: 3 }
  - { name: k, min: 0.1, max: 10, scale: log } # the insert's conductivity

# Any coordinate may be an expression of the parameters.
geometry:
  regions:
    plate:
      outline:
        rectangle: [[0, 0], [width, 1]]
        boundary: { left: heated, right: cooled }
    insert:
      outline: { rectangle: [[width / 3, 0.25], [2 * width / 3, 0.75]] }

# -div(diffusion grad u) = 0. A boundary with no condition has no flux.
physics:
  type: diffusion
  diffusion: 1
  regions:
    insert: { diffusion: k }
  boundaries:
    heated: { flux: 1 }
    cooled: { value: 0 }

# Each comes with a bound of its error.
outputs:
  temperature: { mean: u, over: heated }

training: { tolerance: 1e-4 }
`;
}
