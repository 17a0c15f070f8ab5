import { InputError, quote, type FieldPath } from '@ritz/errors';
import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
  type ErrorCode,
} from 'yaml';
import { joinArguments } from './commas.ts';
import { LIMITS } from './limits.ts';
import { findUnclosed } from './unclosed.ts';

export interface YamlText {
  /** Aliases share their anchor's value, so this may be cyclic, or far larger than the text. */
  readonly value: unknown;
  /** The line of a field, or of the nearest field around it that is written out. */
  lineOf(path: FieldPath): number;
}

type Fail = (offset: number, cause: string) => never;

const CAUSES: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: 'a second document starts here; give one problem a file',
  NON_STRING_KEY: 'a key must be a plain name',
  RESOURCE_EXHAUSTION: `the document is nested more than ${LIMITS.documentDepth} deep`,
  TAB_AS_INDENT: 'YAML cannot be indented with tabs; use spaces',
};

/** Reads YAML, and so JSON. Scalars follow YAML 1.2 whatever the text declares: `y` is a name. */
export function readYaml(text: string, label: string): YamlText {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const fail: Fail = (offset, cause) => {
    throw new InputError(`${label}, line ${lineAt(offset)}: ${cause}`);
  };
  const plain = text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const tree = parseDocument(plain, {
    lineCounter,
    schema: 'core',
    merge: true,
    resolveKnownTags: false,
    stringKeys: true,
    prettyErrors: false,
    // The library's check takes quadratic time, and does not name the key.
    uniqueKeys: false,
  });
  const fault = tree.errors[0] ?? tree.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (fault) {
    const open = fault.code in CAUSES ? undefined : findUnclosed(plain, fault.pos[0]);
    if (open) {
      const { col } = lineCounter.linePos(open.offset);
      fail(open.offset, `not valid YAML or JSON: the ${open.mark} in column ${col} is not closed`);
    }
    fail(fault.pos[0], CAUSES[fault.code] ?? `not valid YAML or JSON: ${fault.message}`);
  }
  joinArguments(tree);
  checkKeysAndAliases(tree, fail);
  return { value: toValue(tree, label), lineOf: (path) => lineAt(offsetOf(tree, path)) };
}

function checkKeysAndAliases(tree: Document, fail: Fail): void {
  const anchors = new Set<string>();
  let aliases = 0;
  visit(tree, {
    Node(_, node, ancestors) {
      // Each level of a map is two ancestors: the map and its pair.
      if (ancestors.length > 2 * LIMITS.documentDepth) {
        fail(startOf(node), `${CAUSES.RESOURCE_EXHAUSTION}`);
      }
      if (node.anchor) anchors.add(node.anchor);
      if (isAlias(node) && !anchors.has(node.source)) {
        fail(startOf(node), `the alias ${quote(`*${node.source}`)} has no anchor before it`);
      }
      if (isAlias(node) && ++aliases > LIMITS.aliases) {
        fail(startOf(node), `there are more than ${LIMITS.aliases} aliases`);
      }
      if (!isMap(node)) return;
      const seen = new Set<string>();
      for (const { key, value } of node.items) {
        const name = keyName(key);
        if (seen.has(name)) fail(startOf(key), `the key ${quote(name)} is given twice; keep one`);
        seen.add(name);
        if (value === null && /^\d/.test(name)) {
          fail(startOf(key), `${quote(name)} has no key; a decimal mark is a point, not a comma`);
        }
      }
    },
  });
}

function toValue(tree: Document, label: string): unknown {
  try {
    return tree.toJS({ maxAliasCount: LIMITS.aliases + 1 });
  } catch (error) {
    throw new InputError(`${label}: its aliases cannot be expanded: ${(error as Error).message}`);
  }
}

function offsetOf(tree: Document, path: FieldPath): number {
  let node: unknown = tree.contents;
  let offset = startOf(node);
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(tree);
    const pair = isMap(node) ? node.items.find(({ key }) => keyName(key) === step) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const written = pair?.key ?? node;
    if (!written) break;
    offset = startOf(written);
  }
  return offset;
}

function keyName(key: unknown): string {
  return isScalar(key) ? (key.source ?? '') : '';
}

function startOf(node: unknown): number {
  return (isNode(node) && node.range?.[0]) || 0;
}
