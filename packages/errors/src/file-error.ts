import { InputError } from './input-error.ts';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission is denied',
  EEXIST: 'it is there already',
  ENOSPC: 'the disk is full',
};

/** Words a failure of the file system. */
export function fileError(action: string, path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`cannot ${action} ${path}: ${CAUSES[code] ?? message}`, { cause: error });
}
