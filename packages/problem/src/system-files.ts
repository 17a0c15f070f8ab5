import { InputError, quote } from '@ritz/errors';
import { transpose, type SparseMatrix } from '@ritz/linalg';
import { readNumberList, type NumberList } from '@ritz/tables';
import { piecesOf, unpackText } from '@ritz/text';
import { LIMITS } from './document/limits.ts';
import { isDofList, pickDofs, readCalculix, readDofs } from './readers/calculix.ts';
import { readFreeFem } from './readers/freefem.ts';
import { EXAMPLE_BANNER } from './readers/market-header.ts';
import { readMatrixMarket } from './readers/matrix-market.ts';

/** A file seen as `count` vectors of the system's size. */
interface VectorSet {
  readonly count: number;
  fill(index: number, vector: Float64Array): void;
  readonly made: Map<number, Float64Array>;
}

/** A system's files as matrices and vectors of one size. Each is read once and then shared. */
export class SystemFiles {
  readonly unknowns: number;
  readonly warnings: string[] = [];
  /** The matrices that FreeFEM wrote. */
  readonly fromFreeFem = new Set<SparseMatrix>();
  private readonly dofLists = new Map<Uint8Array, number[]>();
  private readonly matrices = new Map<Uint8Array, SparseMatrix>();
  private readonly vectorSets = new Map<Uint8Array, VectorSet>();
  private entries = 0;

  /** The matrix in the file `first` sets the number of unknowns. */
  constructor(
    private readonly files: ReadonlyMap<string, Uint8Array>,
    private readonly first: string,
  ) {
    this.unknowns = this.readMatrix(first).rows;
  }

  matrix(name: string): SparseMatrix {
    const matrix = this.readMatrix(name);
    const { rows, columns } = matrix;
    if (rows !== columns) {
      throw new InputError(`${name} is ${rows} × ${columns}, but a square matrix is needed`);
    }
    if (rows !== this.unknowns) throw this.mismatch(`${name} is ${rows} × ${columns}`);
    const side = loneTriangle(matrix);
    if (side && !this.fromFreeFem.has(matrix)) {
      this.warnings.push(
        `${name} has entries only ${side} its diagonal, and looks like half of a symmetric matrix; ` +
          'if it is one, change "general" to "symmetric" in its first line',
      );
    }
    return matrix;
  }

  /** `column` counts from 1. */
  vector(name: string, column?: number): Float64Array {
    const bytes = this.bytes(name);
    const set = this.vectorSets.get(bytes) ?? this.readVectors(name);
    this.vectorSets.set(bytes, set);
    if (column === undefined && set.count > 1) {
      throw new InputError(`${name} has ${set.count} columns; add "column" to say which is meant`);
    }
    const index = (column ?? 1) - 1;
    if (index >= set.count) {
      const held = set.count === 1 ? 'holds one vector' : `has ${set.count} columns`;
      throw new InputError(`there is no column ${column}: ${name} ${held}, counted from 1`);
    }
    let vector = set.made.get(index);
    if (vector === undefined) {
      this.count(this.unknowns, name);
      vector = new Float64Array(this.unknowns);
      set.fill(index, vector);
      set.made.set(index, vector);
    }
    return vector;
  }

  /** A vector that picks some of the unknowns in one of CalculiX's `.dof` files. */
  picked(name: string, direction: number, nodes?: readonly number[]): Float64Array {
    const dofs = this.dofLists.get(this.bytes(name)) ?? readDofs(this.text(name), name);
    this.dofLists.set(this.bytes(name), dofs);
    if (dofs.length !== this.unknowns) throw this.mismatch(`${name} lists ${dofs.length} unknowns`);
    this.count(this.unknowns, name);
    return pickDofs(dofs, name, direction, nodes);
  }

  private readMatrix(name: string): SparseMatrix {
    const matrix =
      this.matrices.get(this.bytes(name)) ?? this.parse(name, this.text(name), readCalculix);
    if (matrix === undefined) {
      throw new InputError(
        `${name}, line 1: a matrix must be a Matrix Market file, ` +
          `which starts with a banner such as "${EXAMPLE_BANNER}", or else be as FreeFEM or CalculiX wrote it`,
      );
    }
    return matrix;
  }

  private readVectors(name: string): VectorSet {
    const known = this.matrices.get(this.bytes(name));
    if (known) return this.vectorsOfMatrix(known, name);
    const text = this.text(name);
    if (isDofList(text, name)) {
      throw new InputError(
        `${name} lists unknowns; add "direction" and "nodes" to pick some of them`,
      );
    }
    const matrix = this.parse(name, text);
    if (matrix) return this.vectorsOfMatrix(matrix, name);
    const expected = { size: this.unknowns, most: LIMITS.entries };
    return this.vectorsOfList(readNumberList(piecesOf(text, name), name, expected), name);
  }

  private vectorsOfMatrix(matrix: SparseMatrix, name: string): VectorSet {
    const asColumns = matrix.rows === this.unknowns;
    if (!asColumns && (matrix.rows !== 1 || matrix.columns !== this.unknowns)) {
      throw this.wrongShape(name, matrix.rows, matrix.columns);
    }
    const { rows, rowStart, column, values } = asColumns ? transpose(matrix) : matrix;
    const fill = (i: number, vector: Float64Array): void => {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) vector[column[k]] = values[k];
    };
    return { count: rows, fill, made: new Map() };
  }

  /** A list is one vector however its lines are broken, or a table with a line for each unknown. */
  private vectorsOfList({ values, width, named }: NumberList, name: string): VectorSet {
    const count = values.length / this.unknowns;
    if (count !== width && (count !== 1 || (named && width !== values.length))) {
      throw width === undefined || width === 1 || width === values.length
        ? this.mismatch(`${name} has ${values.length} numbers`)
        : this.wrongShape(name, values.length / width, width);
    }
    this.count(values.length, name);
    const fill = (j: number, vector: Float64Array): void => {
      for (let i = 0; i < vector.length; i++) vector[i] = values[i * count + j];
    };
    return { count, fill, made: new Map() };
  }

  /** `otherwise` reads a format with no header, which a table of vectors could be taken for. */
  private parse(
    name: string,
    text: Uint8Array,
    otherwise?: typeof readCalculix,
  ): SparseMatrix | undefined {
    const market = readMatrixMarket(text, name);
    const freeFem = market ? undefined : readFreeFem(text, name);
    if (freeFem) this.fromFreeFem.add(freeFem);
    const matrix = market ?? freeFem ?? otherwise?.(text, name);
    if (matrix === undefined) return undefined;
    this.count(Math.max(matrix.values.length, matrix.rows, matrix.columns), name);
    this.matrices.set(this.bytes(name), matrix);
    return matrix;
  }

  private text(name: string): Uint8Array {
    const text = unpackText(this.bytes(name), name, LIMITS.fileBytes);
    if (text.length === 0) throw new InputError(`${name}: the file is empty`);
    return text;
  }

  private bytes(name: string): Uint8Array {
    const bytes = this.files.get(name);
    if (bytes === undefined) throw new InputError(`the file ${quote(name)} was not supplied`);
    return bytes;
  }

  /** Small sparse files can stand for large arrays, so the limit is on what they become. */
  private count(entries: number, name: string): void {
    this.entries += entries;
    if (this.entries > LIMITS.entries) {
      throw new InputError(`${name} takes the problem over the limit of ${LIMITS.entries} entries`);
    }
  }

  private wrongShape(name: string, rows: number, columns: number): InputError {
    const found = `${name} is ${rows} × ${columns}`;
    if (columns !== this.unknowns) return this.mismatch(found);
    return new InputError(`${found}, but several vectors must be columns; export its transpose`);
  }

  private mismatch(found: string): InputError {
    return new InputError(
      `${found}, but the size of the system is ${this.unknowns}, as in ${this.first}; ` +
        'export every file for the same unknowns',
    );
  }
}

/** The side of a diagonal that has all the other entries. A block of a saddle point has no diagonal. */
function loneTriangle({ rows, rowStart, column, values }: SparseMatrix): string | undefined {
  const counts = { above: 0, below: 0, on: 0 };
  for (let i = 0; i < rows && counts.above * counts.below === 0; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (values[k] !== 0) counts[column[k] > i ? 'above' : column[k] < i ? 'below' : 'on']++;
    }
  }
  if (counts.on === 0 || counts.above > 0 === counts.below > 0) return undefined;
  return counts.above > 0 ? 'above' : 'below';
}
