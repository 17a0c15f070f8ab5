import { Program, type Parameter } from '@ritz/expression';
import { movePoints } from '@ritz/field';
import type { Place } from '@ritz/model';
import { parseAllStored } from '../coefficients.ts';
import type { StoredExtreme } from './data.ts';

const FIRST_PIECE = Int32Array.of(0);

/** Says where a site is: on the moved shape, or else among the unknowns. */
export class Places {
  /** For each piece that has been asked about. */
  private readonly programs: Program[] = [];
  private last?: { node: number; place: Place };

  constructor(
    private readonly data: StoredExtreme['places'],
    private readonly parameters: readonly Parameter[],
  ) {}

  /** It gives the last object again if the place is the same. */
  of(node: number, point: readonly number[]): Place {
    const { last } = this;
    const own = this.find(node, point);
    const isSame = last?.node === node && (own.at ?? []).every((x, i) => x === last.place.at![i]);
    return (this.last = { node, place: isSame ? last.place : own }).place;
  }

  private find(node: number, point: readonly number[]): Place {
    const { data, parameters } = this;
    if (data === undefined) return { unknown: node + 1 };
    const { dimension, maps } = data;
    const piece = data.pieces[node];
    const map = (this.programs[piece] ??= new Program(
      parseAllStored(maps[piece], parameters),
      parameters.length,
    ));
    map.run(point);
    const points = data.points.subarray(node * dimension, (node + 1) * dimension);
    return { at: [...movePoints({ dimension, points, pieces: FIRST_PIECE }, map.values)] };
  }
}
