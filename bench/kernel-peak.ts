import { Arena } from '../packages/linalg/src/arena.ts';
import { FrontRecords } from '../packages/linalg/src/solver/front-records.ts';
import type { FrontalKernels } from '../packages/linalg/src/solver/kernels.ts';
import { panelLength, STRIP_ROWS, updateLength } from '../packages/linalg/src/solver/strips.ts';
import { printTable, timed } from './figures.ts';
import { runCProgram } from './peers/c-program.ts';

const [PIVOTS, BORDER] = [512, 1500];
const REPEATS = 7;

/** Prints how near the product kernel, and any other rates in Gflop/s, come to the processor's peak. */
export function printShareOfPeak(others: Readonly<Record<string, number>>): void {
  const peer = runCProgram({
    source: 'openblas.c',
    header: 'cblas.h',
    flags: ['-march=native', '-lopenblas'],
  }) as { peak: number; pairedPeak: number; dgemm: number } | undefined;
  const rates = {
    ...(peer && {
      'The peak: widest vectors, fused multiply-add': peer.peak,
      "OpenBLAS's dgemm": peer.dgemm,
      "WebAssembly's peak: 128 bits, nothing fused": peer.pairedPeak,
    }),
    'The product kernel': productRate(),
    ...others,
  };
  printTable(
    'Arithmetic on one thread',
    Object.entries(rates).map(([name, rate]) => ({
      '': name,
      'Gflop/s': rate,
      '% of the peak': peer ? Math.round((100 * rate) / peer.peak) : 'OpenBLAS is absent',
    })),
  );
}

/** The best Gflop/s at which the update matrix of a large front is formed. */
function productRate(): number {
  const size = PIVOTS + BORDER;
  const lengths = [panelLength(PIVOTS, size), updateLength(PIVOTS, size)];
  const arena = new Arena<FrontalKernels>(8 * (lengths[0] + lengths[1]) + FrontRecords.bytes(1));
  const [panel, update] = lengths.map((length) => arena.doubles(length).fill(0.5).byteOffset);
  const records = new FrontRecords(arena, Int32Array.of(-1));
  records.write(0, { first: 0, pivots: PIVOTS, size, rows: 0, places: 0, panel: 0 });
  const all = [0, BORDER / STRIP_ROWS];
  const form = (): void =>
    arena.kernels.frontSchurComplement(records.pointers[0], panel, panel, update, ...all, ...all);
  const seconds = Math.min(...Array.from({ length: REPEATS }, () => timed(form).seconds));
  return (2 * PIVOTS * lengths[1]) / seconds / 1e9;
}
