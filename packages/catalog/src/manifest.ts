import { InputError } from '@ritz/errors';
import { FORMAT_1, type ModelSummary } from '@ritz/model';
import { idOf, isEntry } from './layout.ts';

const MANIFEST_FORMAT = 1;

/** A model exists exactly when its manifest does. */
export interface Manifest {
  /** The model's one valid entry, among all models and among those of its name. */
  readonly entry: string;
  readonly summary: ModelSummary;
}

export function encodeManifest(manifest: Manifest): Uint8Array {
  return new TextEncoder().encode(JSON.stringify({ version: MANIFEST_FORMAT, ...manifest }));
}

export function decodeManifest(bytes: Uint8Array, id: string): Manifest {
  const { version, entry, summary } = parse(bytes) ?? {};
  if (Number(version) > MANIFEST_FORMAT) {
    throw new InputError(`model ${id} is stored in format ${version}: use a newer release of Ritz`);
  }
  const isOwnEntry = typeof entry === 'string' && isEntry(entry) && idOf(entry) === id;
  if (!isOwnEntry || summary?.id !== id || typeof summary.name !== 'string') {
    throw new InputError(`the manifest of model ${id} is damaged: import it again, or delete it`);
  }
  return { entry, summary: { ...FORMAT_1, ...summary, cells: summary.cells ?? 1 } };
}

function parse(bytes: Uint8Array): Partial<Manifest & { version: number }> | null {
  try {
    return JSON.parse(new TextDecoder().decode(bytes)) as Partial<Manifest> | null;
  } catch {
    return null;
  }
}
