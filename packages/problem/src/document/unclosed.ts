import { CST, isNode, parseDocument, visit } from 'yaml';

const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '{': '}' };

/**
 * The bracket or quote that a fault at `offset` of a YAML text comes from, if it was never closed. The
 * parser notices that only later, often many lines on.
 */
export function findUnclosed(
  text: string,
  offset: number,
): { offset: number; mark: string } | undefined {
  let bracket: { offset: number; mark: string } | undefined;
  let quote: typeof bracket;
  visit(parseDocument(text, { keepSourceTokens: true, uniqueKeys: false }), (_, node) => {
    const token = isNode(node) ? node.srcToken : undefined;
    if (token === undefined || token.offset > offset) return;
    if (token.type === 'flow-collection') {
      const mark = token.start.source;
      if (token.end[0]?.source !== CLOSERS[mark]) bracket = { offset: token.offset, mark };
    } else if (CST.isScalar(token) && token.type.endsWith('quoted-scalar')) {
      const { source } = token;
      const isClosed = source.length > 1 && source.endsWith(source[0]);
      // One that runs on to a later line, and to the fault, has taken another's quote for its end.
      const hasRunOn = source.includes('\n') && offset <= token.offset + source.length;
      if (!isClosed || hasRunOn) quote ??= { offset: token.offset, mark: source[0] };
    }
  });
  return quote ?? bracket;
}
