import { inField, InputError } from '@ritz/errors';
import { fail } from './document/formulas.ts';
import type { Block } from './document/schema.ts';
import type { SystemFiles } from './system-files.ts';

/** The unknowns of a system's `pressure` block. The two blocks must share the unknowns out. */
export function readPressure(
  blocks: { readonly velocity?: Block; readonly pressure: Block },
  files: SystemFiles,
): Int32Array {
  const path = ['system', 'blocks'];
  const read = (name: string, block: Block): boolean[] =>
    inField([...path, name], () => membersOf(block, files));
  const pressure = read('pressure', blocks.pressure);
  const velocity = blocks.velocity && read('velocity', blocks.velocity);
  const stray = velocity?.findIndex((holds, i) => holds === pressure[i]) ?? -1;
  if (stray >= 0) {
    const fault = `unknown ${stray + 1} is in ${pressure[stray] ? 'both blocks' : 'neither block'}`;
    fail(path, `${fault}; put each unknown in one`);
  }
  const unknowns = Int32Array.from(pressure.keys()).filter((i) => pressure[i]);
  if (unknowns.length > 0 && unknowns.length < pressure.length) return unknowns;
  const fault = `holds ${unknowns.length > 0 ? 'every' : 'no'} unknown; a saddle point has both kinds`;
  fail([...path, 'pressure'], fault);
}

export function membersOf(block: Block, files: SystemFiles): boolean[] {
  if ('mask' in block) return Array.from(files.vector(block.mask, block.column), Boolean);
  const { first, last } = block;
  if (first > last) throw new InputError(`first is ${first}, after last, ${last}; swap them`);
  if (last > files.unknowns) {
    throw new InputError(`last is ${last}, but the system has ${files.unknowns} unknowns`);
  }
  return Array.from({ length: files.unknowns }, (_, i) => i + 1 >= first && i < last);
}
