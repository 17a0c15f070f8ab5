import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { drawSelection, EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

const LOOK = [
  EditorView.theme({
    '&': { height: '100%', fontSize: '12px' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' },
    '.cm-gutters': { background: 'var(--ground)', color: 'var(--muted)', border: 'none' },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.propertyName, color: 'var(--accent)' },
      { tag: [tags.comment, tags.punctuation], color: 'var(--muted)' },
    ]),
  ),
];

/** Left to itself, Chromium styles the text that replaces a selection, which the page's policy forbids. */
const TYPING_OVER = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== 'insertText' || !data || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: 'input', scrollIntoView: true });
    return true;
  },
});

export interface Mark {
  readonly line: number;
  readonly message: string;
}

interface Props {
  readonly text: string;
  readonly mark?: Mark;
  /** Each change of this number brings the cursor to the mark. */
  readonly visits: number;
  onChange(text: string): void;
}

/** Tab is not bound, so that it leaves the editor as it does any other control. */
export function Editor({ text, mark, visits, onChange }: Props): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const report = useRef(onChange);
  report.current = onChange;

  useLayoutEffect(() => {
    view.current = new EditorView({
      doc: text,
      // In a shadow tree the editor needs no <style>, which the page's policy forbids.
      parent: host.current!.attachShadow({ mode: 'open' }),
      extensions: [
        lineNumbers(),
        lintGutter(),
        history(),
        drawSelection(),
        bracketMatching(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        yaml(),
        LOOK,
        TYPING_OVER,
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': 'Problem document' }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) report.current(state.doc.toString());
        }),
      ],
    });
    return () => view.current?.destroy();
  }, []);

  // As an edit, so that Undo brings back what it replaces.
  useLayoutEffect(() => {
    const { doc } = view.current!.state;
    if (doc.toString() === text) return;
    view.current!.dispatch({ changes: { from: 0, to: doc.length, insert: text } });
  }, [text]);

  const markedRange = ({ line }: Mark): { from: number; to: number } => {
    const { doc } = view.current!.state;
    const { to, text } = doc.line(Math.min(line, doc.lines));
    return { from: to - text.trimStart().length, to };
  };
  useLayoutEffect(() => {
    const marks = mark
      ? [{ ...markedRange(mark), message: mark.message, severity: 'error' as const }]
      : [];
    view.current!.dispatch(setDiagnostics(view.current!.state, marks));
  }, [mark?.line, mark?.message]);
  useLayoutEffect(() => {
    if (!mark || visits === 0) return;
    view.current!.dispatch({ selection: { anchor: markedRange(mark).from }, scrollIntoView: true });
    view.current!.focus();
  }, [visits]);

  return <div class="editor" ref={host} />;
}
