import { gzipSync } from 'node:zlib';
import { InputError } from '@ritz/errors';
import { describe, expect, test } from 'vitest';
import { decodeText } from '../src/index.ts';

const text = '# Wärmeleitung\nk: 1.5\n';
const utf16 = (value) => Buffer.from(value, 'utf16le');

describe('decodeText', () => {
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 LE', utf16(text)],
    ['UTF-16 LE with a mark', utf16(`\ufeff${text}`)],
    ['UTF-16 BE', utf16(text).swap16()],
    ['UTF-16 BE with a mark', utf16(`\ufeff${text}`).swap16()],
    ['a legacy code page', Buffer.from(text, 'latin1')],
  ])('reads %s, plain and gzipped', (_, bytes) => {
    expect(decodeText(bytes, 'a.txt')).toBe(text);
    expect(decodeText(gzipSync(bytes), 'a.txt')).toBe(text);
  });

  test('reads an empty file', () => {
    expect(decodeText(new Uint8Array(), 'a.txt')).toBe('');
  });

  const damaged = gzipSync(text);
  damaged[damaged.length - 6] ^= 1;

  test.each([
    [gzipSync(text).subarray(0, 20), 'gzip data is truncated'],
    [damaged, 'gzip data is damaged'],
    [gzipSync(gzipSync(text)), 'gzipped twice'],
    [Buffer.from('MATLAB 5.0 MAT-file, Platform: GLNXA64'), 'MATLAB .mat'],
    [Buffer.from('\x93NUMPY\x01\0', 'latin1'), '.npy'],
    [Buffer.from('PK\x03\x04\x14\0'), '.npz'],
    [Buffer.from('\x89HDF\r\n', 'latin1'), 'HDF5'],
    [Buffer.from([0, 0x12, 0x7b, 0x50, 0, 0, 0, 3]), 'PETSc'],
    [Buffer.from('BZh91AY&SY'), 'bzip2'],
    [gzipSync('a.mtx'.padEnd(257, '\0') + 'ustar\0'), 'tar archive'],
    [Buffer.from([0xff, 0xfe, 0, 0, 49, 0, 0, 0]), 'UTF-32'],
    [new Uint8Array(Float64Array.of(1, 2, 3).buffer), 'is binary'],
  ])('names what it cannot read (%#)', (bytes, cause) => {
    const read = () => decodeText(bytes, 'a.txt');
    expect(read).toThrow(InputError);
    expect(read).toThrow(/^a\.txt: /);
    expect(read).toThrow(cause);
  });

  test('limits the unpacked size', () => {
    const bytes = Buffer.alloc(2 ** 20 + 1, ' ');
    expect(() => decodeText(gzipSync(bytes), 'a', 2 ** 20)).toThrow('limit of 1 MiB');
    expect(() => decodeText(bytes, 'a', 2 ** 20)).toThrow('limit of 1 MiB');
    expect(decodeText(gzipSync(bytes.subarray(1)), 'a', 2 ** 20)).toHaveLength(2 ** 20);
  });
});
