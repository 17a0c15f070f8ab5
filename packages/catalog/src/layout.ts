// The keys of the store. Every later release must read them: docs/reference/storage.md describes them.
import { createHash } from 'node:crypto';

/** An entry is `<stamp>-<id>`. Stamps count down with time, so the newest entry is listed first. */
const ENTRY = /^\d{15}-[0-9a-f]{32}$/;
const STAMP_DIGITS = 15;
const LAST_STAMP = 10 ** STAMP_DIGITS - 1;

/** The folder with an entry for every model. */
export const ORDER = 'order/';

/** The folder with an entry for every model called `name`. */
export function nameFolder(name: string): string {
  return `names/${digest(name)}/`;
}

/** The folder with a record for every alias. */
export const ALIASES = 'aliases/';

export function aliasKey(alias: string): string {
  return ALIASES + digest(alias);
}

/** The folder with an empty `<milliseconds>-<uuid>` for each alias that is on its way to a model. */
export function holdFolder(id: string): string {
  return `holds/${id}/`;
}

export function fileKey(id: string): string {
  return `models/${id}/model.ritz`;
}

export function manifestKey(id: string): string {
  return `models/${id}/manifest.json`;
}

/** The folder with a folder for every job that has uploads or a checkpoint. */
export const UPLOADS = 'uploads/';

export function uploadFolder(jobId: string): string {
  return `${UPLOADS}${jobId}/`;
}

export function checkpointKey(jobId: string): string {
  return `${uploadFolder(jobId)}checkpoint`;
}

export function stepKey(jobId: string, step: string): string {
  return `${uploadFolder(jobId)}step-${step}`;
}

export function trainedKey(jobId: string, modelId: string): string {
  return `${uploadFolder(jobId)}trained-${modelId}`;
}

export function uploadKey(jobId: string, name: string): string {
  return uploadFolder(jobId) + digest(name);
}

/** The folder with the answer of every study that ran as a job. */
export const ANSWERS = 'answers/';

export function answerKey(jobId: string): string {
  return ANSWERS + jobId;
}

export function isEntry(text: string): boolean {
  return ENTRY.test(text);
}

export function idOf(entry: string): string {
  return entry.slice(STAMP_DIGITS + 1);
}

/** An entry that is listed before `newest`, even if the clock that stamped that one ran ahead. */
export function newEntry(id: string, newest: string | undefined): string {
  const ceiling = newest === undefined ? LAST_STAMP : stampOf(newest);
  return entryOf(Math.min(LAST_STAMP - Date.now(), ceiling - 1), id);
}

/** An entry that is listed just after `newer`. */
export function entryAfter(id: string, newer: string): string {
  return entryOf(stampOf(newer) + 1, id);
}

function stampOf(entry: string): number {
  return Number(entry.slice(0, STAMP_DIGITS));
}

function entryOf(stamp: number, id: string): string {
  return `${String(stamp).padStart(STAMP_DIGITS, '0')}-${id}`;
}

/** Stands for a user's text in a key, so that no character or letter case can matter to a store. */
function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}
