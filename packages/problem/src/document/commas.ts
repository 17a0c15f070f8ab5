import { isPair, isScalar, visit, type Document, type Scalar } from 'yaml';

const CHOICE = /\b(min|max)\s*\(/;

/** Within `{…}` or `[…]`, YAML cuts an unquoted `max(a, b)` at its comma. This joins the pieces again. */
export function joinArguments(tree: Document): void {
  visit(tree, {
    Collection(_, node) {
      if (!node.flow) return;
      const items: unknown[] = [];
      let call: { head: Scalar; text: string; open: number; length: number } | undefined;
      for (const item of node.items) {
        items.push(item);
        const piece = isPair(item) ? item.value === null && item.key : item;
        if (call && isPlain(piece)) {
          call.text += `, ${piece.source}`;
          call.open += opened(piece.source!);
          if (call.open > 0) continue;
          call.head.value = call.text;
          items.length = call.length;
          call = undefined;
          continue;
        }
        const head = isPair(item) ? item.value : item;
        call =
          isPlain(head) && CHOICE.test(head.source!) && opened(head.source!) > 0
            ? { head, text: head.source!, open: opened(head.source!), length: items.length }
            : undefined;
      }
      node.items = items;
    },
  });
}

function isPlain(node: unknown): node is Scalar {
  return isScalar(node) && node.type === 'PLAIN';
}

function opened(text: string): number {
  return text.split('(').length - text.split(')').length;
}
