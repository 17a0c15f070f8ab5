import { InputError } from '@ritz/errors';
import { LIMITS } from './limits.ts';

/** What JSON spends on a value or key besides its own characters: quotes and a separator. */
const PUNCTUATION = 3;

/** A copy that shares nothing and that JSON keeps as it is. Cycles and alias bombs end in an error. */
export function copyPlainData(source: unknown, label: string): unknown {
  let size = 0;
  const count = (text: string): void => {
    size += text.length + PUNCTUATION;
    if (size > LIMITS.documentBytes) throw documentTooLarge(label);
  };
  const copy = (value: unknown, depth: number): unknown => {
    if (typeof value !== 'object' || value === null) {
      count(String(value));
      return Object.is(value, -0) ? 0 : value;
    }
    if (depth >= LIMITS.documentDepth) {
      throw new InputError(
        `${label}: the document contains itself, or is nested more than ${depth} deep`,
      );
    }
    count('');
    if (Array.isArray(value)) return Array.from(value, (item) => copy(item, depth + 1));
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    entries.forEach(([key]) => count(key));
    return Object.fromEntries(entries.map(([key, item]) => [key, copy(item, depth + 1)]));
  };
  return copy(source, 0);
}

export function documentTooLarge(label: string): InputError {
  const limit = `${LIMITS.documentBytes / 2 ** 20} MiB`;
  return new InputError(`${label}: the document is over the limit of ${limit}, aliases included`);
}
