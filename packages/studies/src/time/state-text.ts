// A moment of a run as text, which its caller keeps: servers hold nothing between two requests.
import { createHash } from 'node:crypto';
import { InputError } from '@ritz/errors';
import type { Moment } from '@ritz/model';

const FORMAT = '1';

function checksum(text: string): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, 16);
}

export function writeState(id: string, { time, size, point, numbers }: Moment): string {
  const doubles = Float64Array.from([time, size, ...point, ...numbers]);
  const body = [FORMAT, id, Buffer.from(doubles.buffer).toString('base64url')].join('.');
  return `${body}.${checksum(body)}`;
}

export function readState(id: string, parameters: number, text: string): Moment {
  const [format, owner, data = '', sum] = text.trim().split('.');
  const bytes = Uint8Array.from(Buffer.from(data, 'base64url'));
  const doubles = bytes.length % 8 === 0 ? [...new Float64Array(bytes.buffer)] : [];
  const isWhole = format === FORMAT && sum === checksum([format, owner, data].join('.'));
  if (isWhole && owner !== id) {
    throw new InputError(
      `state: it is of another model, ${owner.slice(0, 32)}; ask that one by its id, or start this one with "from"`,
    );
  }
  if (!isWhole || doubles.length < 2 + parameters || !doubles.every(Number.isFinite)) {
    throw new InputError('state: it is damaged; send it as an answer gave it');
  }
  const [time, size] = doubles;
  return {
    time,
    size,
    point: doubles.slice(2, 2 + parameters),
    numbers: doubles.slice(2 + parameters),
  };
}

export function timeOf(
  model: { id: string; parameters: readonly unknown[] },
  state: string,
): number {
  return readState(model.id, model.parameters.length, state).time;
}
