/** Each group has a WebAssembly memory of its own. */
const MOST_GROUPS = 64;
/** Only the largest classes of rows are grouped. */
const MOST_CLASSES = 400;
/** A group's upkeep costs as much as so many rows that are in none. */
const UPKEEP = 64;

/** Some rows, and a bit for each column that is not zero in all of them. */
interface Cluster {
  readonly classes: number[];
  readonly rows: number;
  readonly bits: Int32Array;
}

/** Finds groups of rows that most columns leave at zero, from a typical set of columns. */
export class RowSurvey {
  private columns = 0;
  /** Rows are in one class if the same columns reach them. Class 0 has none. */
  private readonly classOf: Int32Array;
  /** Each class has the columns of its parent, and one more. */
  private readonly parent = [0];
  private readonly lastColumn = [0];

  constructor(rows: number) {
    this.classOf = new Int32Array(rows);
  }

  add(column: Float64Array): void {
    const { classOf, parent, lastColumn } = this;
    const child = new Int32Array(parent.length);
    for (let i = 0; i < column.length; i++) {
      if (column[i] === 0) continue;
      const old = classOf[i];
      if (child[old] === 0) {
        child[old] = parent.push(old) - 1;
        lastColumn.push(this.columns);
      }
      classOf[i] = child[old];
    }
    this.columns++;
  }

  /** Those that save work when they are factorised apart, if there will be about so many columns. */
  groups(columns: number): Int32Array[] {
    const { classOf } = this;
    /** In rows of the second stage, each of which costs `columns` squared. */
    const cost = (rows: number, reaching: number): number => {
      const share = reaching / this.columns;
      return rows * share * share + Math.min(rows, share * columns) + UPKEEP;
    };
    const gain = ({ rows, bits }: Cluster): number => rows - cost(rows, countEither(bits, bits));
    const chosen = joinWhileCheaper(this.largestClasses(), cost)
      .filter((cluster) => gain(cluster) > 0)
      .sort((a, b) => gain(b) - gain(a))
      .slice(0, MOST_GROUPS);
    const groups = chosen.map((): number[] => []);
    const groupOf = new Int32Array(this.parent.length).fill(-1);
    chosen.forEach(({ classes }, g) => classes.forEach((own) => (groupOf[own] = g)));
    for (let i = 0; i < classOf.length; i++)
      if (groupOf[classOf[i]] >= 0) groups[groupOf[classOf[i]]].push(i);
    return groups.map((rows) => Int32Array.from(rows));
  }

  private largestClasses(): Cluster[] {
    const { classOf, parent, lastColumn } = this;
    const sizes = new Int32Array(parent.length);
    for (let i = 0; i < classOf.length; i++) sizes[classOf[i]]++;
    return [...sizes.keys()]
      .filter((own) => sizes[own] > 0)
      .sort((a, b) => sizes[b] - sizes[a])
      .slice(0, MOST_CLASSES)
      .map((own) => {
        const bits = new Int32Array(Math.ceil(this.columns / 32));
        for (let k = own; k > 0; k = parent[k]) bits[lastColumn[k] >> 5] |= 1 << lastColumn[k];
        return { classes: [own], rows: sizes[own], bits };
      });
  }
}

/** Each class in turn joins the cluster whose cost it raises least, unless it costs less alone or in none. */
function joinWhileCheaper(
  classes: readonly Cluster[],
  cost: (rows: number, reaching: number) => number,
): Cluster[] {
  const clusters: Cluster[] = [];
  for (const own of classes) {
    const alone = cost(own.rows, countEither(own.bits, own.bits));
    const rises = clusters.map(
      ({ rows, bits }) =>
        cost(rows + own.rows, countEither(bits, own.bits)) - cost(rows, countEither(bits, bits)),
    );
    const least = Math.min(...rises);
    if (!(least < Math.min(alone, own.rows))) {
      clusters.push(own);
      continue;
    }
    const k = rises.indexOf(least);
    const { classes, rows, bits } = clusters[k];
    clusters[k] = {
      classes: [...classes, ...own.classes],
      rows: rows + own.rows,
      bits: bits.map((word, i) => word | own.bits[i]),
    };
  }
  return clusters;
}

/** The number of bits that are set in a or in b. */
function countEither(a: Int32Array, b: Int32Array): number {
  let count = 0;
  for (let i = 0; i < a.length; i++)
    for (let word = a[i] | b[i]; word !== 0; word &= word - 1) count++;
  return count;
}
