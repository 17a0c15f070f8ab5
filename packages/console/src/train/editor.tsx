import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { yaml } from '@codemirror/lang-yaml';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { linter, lintGutter, setDiagnostics } from '@codemirror/lint';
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

/** The message is under the editor. As a tooltip too, it would cover the lines around the fault. */
const NO_TOOLTIP = { tooltipFilter: (): never[] => [] };

interface Props {
  readonly text: string;
  /** The line at fault. */
  readonly marked?: number;
  /** Each change of this number brings the cursor to the mark. */
  readonly visits: number;
  onChange(text: string): void;
}

/** Tab is not bound, so that it leaves the editor as it does any other control. */
export function Editor({ text, marked, visits, onChange }: Props): JSX.Element {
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
        lintGutter(NO_TOOLTIP),
        linter(null, NO_TOOLTIP),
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

  const markedRange = (line: number): { from: number; to: number } => {
    const { doc } = view.current!.state;
    const { to, text } = doc.line(Math.min(line, doc.lines));
    return { from: to - text.trimStart().length, to };
  };
  useLayoutEffect(() => {
    const editor = view.current!;
    const marks = marked
      ? [{ ...markedRange(marked), message: '', severity: 'error' as const }]
      : [];
    // The message takes room from the editor. What stays in view is the typing, or else the fault.
    const place = editor.hasFocus ? editor.state.selection.main.head : marks.at(0)?.to;
    const effects =
      marked && place !== undefined ? EditorView.scrollIntoView(place, { yMargin: 40 }) : [];
    editor.dispatch(setDiagnostics(editor.state, marks), { effects });
  }, [marked]);
  useLayoutEffect(() => {
    if (!marked || visits === 0) return;
    view.current!.dispatch({
      selection: { anchor: markedRange(marked).from },
      scrollIntoView: true,
    });
    view.current!.focus();
  }, [visits]);

  return <div class="editor" ref={host} />;
}
