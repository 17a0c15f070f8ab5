import { gunzipSync } from 'node:zlib';
import { InputError } from '@ritz/errors';
import { unpackText } from '@ritz/text';
import { SAVE_AS } from '../gmsh/parse.ts';

/** Comments may come before the header, which is looked for this far into the file. */
const HEAD_BYTES = 2 ** 20;

/** What gets mistaken for a mesh that can be read, by how it starts. */
const MISTAKES: readonly (readonly [start: RegExp, fault: string])[] = [
  [
    /^\s*\(\d+\s/,
    'this is not a Gmsh mesh but an ANSYS Fluent one, which is what meshio writes by default ' +
      'for .msh; give meshio.write the argument file_format="gmsh22", or "meshio convert" the ' +
      'option --output-format gmsh22',
  ],
  [/^\s*\$NOD\s/, `version 1 of Gmsh's format is not supported; ${SAVE_AS}`],
];

/** The bytes of a binary mesh file, or the text of any other, whether or not it is gzipped. */
export function unpackMesh(bytes: Uint8Array, label: string, limit: number): Uint8Array {
  let plain = bytes;
  try {
    plain = gunzipSync(bytes, { maxOutputLength: limit });
  } catch {
    // It is not gzipped, or else `unpackText` meets the same fault and words it.
  }
  const head = headOf(plain);
  const mistake = MISTAKES.find(([start]) => start.test(head));
  if (mistake) throw new InputError(`${label}: ${mistake[1]}`);
  const isBinary = /\$MeshFormat\s+[\d.]+\s+1\s/.test(head) && plain.length <= limit;
  return isBinary ? plain : unpackText(plain, label, limit);
}

export function headOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.subarray(0, HEAD_BYTES)).toString('latin1');
}
