// The record of an adaptive refinement: the cells that each round marked. It goes to every worker and
// into the model's file, so that all have the same mesh and none repeats the solves.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { InputError } from '@ritz/errors';
import { refineEdges, type AffineSystem, type Shape } from '@ritz/problem';

export const MOST_ROUNDS = 16;

export function refineMarked(shape: Shape, marked: Uint8Array): Shape {
  return refineEdges(shape, (cell) => marked[cell] === 1);
}

export function writeRefinement(rounds: readonly Uint8Array[]): string {
  return rounds.map((marked) => deflateRawSync(marked).toString('base64')).join(' ');
}

/** The problem on the mesh that a record makes of its own. A record may come from a file. */
export function replay(system: AffineSystem, refinement: unknown): AffineSystem {
  if (refinement === '') return system;
  const refuse = (): never => {
    throw new InputError("the record of the mesh's refinement does not fit its mesh; train again");
  };
  const rounds = typeof refinement === 'string' ? (refinement.match(/\S+/g) ?? []) : refuse();
  if (rounds.length > MOST_ROUNDS) refuse();
  const { shape: first, mostCells, on } = system.meshed?.() ?? refuse();
  const last = (rounds as string[]).reduce((shape, text) => {
    const { length } = shape.pieces;
    let marked: Uint8Array;
    try {
      marked = inflateRawSync(Buffer.from(text, 'base64'), { maxOutputLength: length });
    } catch {
      return refuse();
    }
    const fits = marked.length === length && length * 2 ** shape.mesh.dimension <= mostCells;
    return fits ? refineMarked(shape, marked) : refuse();
  }, first);
  return on(last);
}
