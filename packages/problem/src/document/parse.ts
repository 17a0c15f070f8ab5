import { FieldError, InputError, type FieldPath } from '@ritz/errors';
import { checkShape, tidyShape } from '@ritz/schema';
import { decodeText, withoutJsonComments } from '@ritz/text';
import { checkParts } from './check-parts.ts';
import { labelsOf } from './labels.ts';
import { LIMITS } from './limits.ts';
import { checkNames } from './names.ts';
import { copyPlainData, documentTooLarge } from './plain-data.ts';
import { DOCUMENT_VERSION, ProblemDocument, type ProblemSource } from './schema.ts';
import { refuseTables } from './value-tables.ts';
import { readYaml } from './yaml-text.ts';

/** Text copied from a page or a word processor has these for spaces. */
const NO_BREAK_SPACES = /[\u00a0\u2007\u202f]/g;

/**
 * Reads a document from YAML or JSON, or takes one already parsed, and makes every check that needs
 * none of its files. The result is plain JSON data, as the user wrote it: no default is filled in.
 */
export function parseDocument(
  source: Uint8Array | string | object,
  label = 'problem',
): ProblemDocument {
  const content =
    source instanceof Uint8Array ? decodeText(source, label, LIMITS.documentBytes) : source;
  if (typeof content !== 'string') return checkDocument(copyPlainData(content, label), label);
  if (content.length > LIMITS.documentBytes) throw documentTooLarge(label);
  if (/^\s*%%MatrixMarket/i.test(content)) {
    throw new InputError(
      `${label}: this is a matrix; give the YAML or JSON document that names it`,
    );
  }
  try {
    return parseText(content, label);
  } catch (error) {
    // Only a text that fails is cleaned, so that a description keeps its own characters.
    const cleaned = withoutJsonComments(content.replace(NO_BREAK_SPACES, ' '));
    if (cleaned === content) throw error;
    return parseText(cleaned, label);
  }
}

function parseText(text: string, label: string): ProblemDocument {
  const { value, lineOf } = readYaml(text, label);
  if (value === null) throw new InputError(`${label}: the document is empty`);
  return checkDocument(copyPlainData(value, label), label, lineOf);
}

function checkDocument(
  value: unknown,
  label: string,
  lineOf?: (path: FieldPath) => number,
): ProblemDocument {
  try {
    checkVersion(value);
    refuseTables(value);
    const document = checkShape(ProblemDocument, tidyShape(ProblemDocument, value), '');
    checkNames(document);
    checkParts(document);
    labelsOf(document);
    return document;
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const { path, fault, key } = error;
    const line = lineOf?.(key === undefined ? path : [...path, key]);
    throw new FieldError(line ? `${label}, line ${line}` : label, path, fault, key);
  }
}

/** Comes before the shape, as a newer document has keys that this version would call misspelt. */
function checkVersion(value: unknown): void {
  const version = (value as { version?: unknown } | null | undefined)?.version;
  if (typeof version === 'number' && Number.isInteger(version) && version > DOCUMENT_VERSION) {
    throw new FieldError(
      '',
      ['version'],
      `${version} is newer than this release of Ritz reads (${DOCUMENT_VERSION}); upgrade Ritz`,
    );
  }
}

/** The problem that a model's file holds, checked as any other document is. */
export async function storedProblem(
  file: {
    readonly id: string;
    readSource(): Promise<{ document: unknown; files: ProblemSource['files'] }>;
  },
  label = `model ${file.id}`,
): Promise<ProblemSource> {
  const { document, files } = await file.readSource();
  return { document: parseDocument(document as object, label), files };
}
