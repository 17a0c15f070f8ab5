/** A string, which is kept, or a comment. */
const PIECE = /"(?:[^"\\\n]|\\.)*"?|\/\/[^\n]*|\/\*[^]*?(?:\*\/|$)/g;

/** JSON with blanks for its comments, so that lines keep their numbers. Other text stays as it is. */
export function withoutJsonComments(text: string): string {
  if (!/^\s*[[{/]/.test(text)) return text;
  const bare = text.replace(PIECE, (piece) =>
    piece.startsWith('"') ? piece : piece.replace(/[^\r\n]/g, ' '),
  );
  return /^\s*[[{]/.test(bare) ? bare : text;
}
