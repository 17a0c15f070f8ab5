import { InputError } from './input-error.ts';

/** What stops a write until someone mends it. */
const DISK_FAULTS: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
};

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder, not a file',
  EEXIST: 'it is there already',
  ...DISK_FAULTS,
};

/** Words a failure of the file system. */
export function fileError(action: string, path: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError(`cannot ${action} ${path}: ${CAUSES[code] ?? message}`, { cause: error });
}

/** Words the fault of a disk that an error comes from, if it does. */
export function diskFault({ cause }: Error): string | undefined {
  const { code = '', syscall } = (cause ?? {}) as NodeJS.ErrnoException;
  return syscall === 'connect' ? undefined : DISK_FAULTS[code];
}
