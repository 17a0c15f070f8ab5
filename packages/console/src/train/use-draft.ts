import type { Example } from '@ritz/client';
import { LIMITS, parseDocument, referencedFiles } from '@ritz/problem/document';
import { decodeText } from '@ritz/text';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { fetchFile } from '../server.ts';
import { useAnswer, type Answer } from '../use-answer.ts';
import { useStored } from '../use-stored.ts';
import type { Draft } from './check.ts';
import { keepFiles, keptFiles, type Files } from './kept-files.ts';

const DOCUMENT_NAME = /\.(ya?ml|json)$/i;
const NO_FILES: Files = new Map();

/** A draft has an example's files or the reader's own, and never some of each. */
interface Stored {
  /** Whose files it has, and its text too if there is none here. */
  readonly example?: string;
  readonly text?: string;
  /** Whether the text was typed here, and so is in no file. */
  readonly isEdited?: boolean;
  /** The key of the reader's files. */
  readonly files?: string;
}

export interface DraftState {
  /** The example whose files it has. */
  readonly example?: string;
  /** Whether the draft is that example as it ships. */
  readonly isExample: boolean;
  readonly loading: Answer<Stored, Partial<Draft>>;
  readonly draft?: Draft;
  choose(example: string): void;
  /** Starts from a text, with no files. */
  open(text: string): void;
  edit(text: string): void;
  /** A YAML or JSON file among them becomes the document. */
  add(files: readonly File[]): Promise<void>;
  remove(name: string): Promise<void>;
}

/** The document being written, and its files. They outlast the page, and nothing replaces them unasked. */
export function useDraft(examples: readonly Example[]): DraftState {
  const [stored = { example: examples.at(0)?.name }, store] = useStored<Stored>('draft');
  const { example, isEdited } = stored;
  /** Files that the browser would not keep. */
  const [unkept, setUnkept] = useState<Files>();
  const source = { example, files: stored.files };
  const loading = useAnswer(load, source);
  const base = loading.last?.value;
  const text = stored.text ?? base?.text;
  const files = unkept ?? base?.files;
  const draft = useMemo(
    () => (files && text !== undefined ? { text, files } : undefined),
    [text, files],
  );
  const own = example === undefined ? (files ?? NO_FILES) : NO_FILES;

  useEffect(() => {
    if (!unkept) return undefined;
    const ask = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', ask);
    return () => removeEventListener('beforeunload', ask);
  }, [unkept]);

  const replace = (next: Stored, what: string): void => {
    if (stored.text !== undefined && !confirm(`Replace your draft and its files with ${what}?`))
      return;
    setUnkept(undefined);
    store(next);
  };
  const keep = async (files: Files, document: Stored): Promise<void> => {
    const key = await keepFiles(files, stored.files);
    setUnkept(key === undefined ? files : undefined);
    store({ ...document, files: key });
  };
  return {
    example,
    isExample: stored.text === undefined,
    loading,
    draft,
    choose: (name) => replace({ example: name }, `the example ${name}`),
    open: (text) => replace({ text }, "this model's document"),
    edit(edited) {
      if (edited === text) return;
      store(edited === base?.text ? { example } : { ...stored, text: edited, isEdited: true });
    },
    async add(chosen) {
      const [document, rival] = chosen.filter(({ name }) => DOCUMENT_NAME.test(name));
      if (rival) throw new Error(`${document.name} and ${rival.name} are both documents; add one`);
      if (
        chosen.length === 0 ||
        (document && isEdited && !confirm(`Replace your edited document with ${document.name}?`))
      )
        return;
      const added = new Map(own);
      for (const file of chosen)
        if (file !== document) added.set(file.name, new Blob([await bytesOf(file)]));
      const read =
        document &&
        decodeText(new Uint8Array(await bytesOf(document)), document.name, LIMITS.documentBytes);
      await keep(added, document ? { text: plainLines(read) } : { text, isEdited });
    },
    remove: (name) =>
      keep(new Map([...own].filter(([other]) => other !== name)), { text, isEdited }),
  };
}

/** A copy, since the browser cannot read a chosen file once that has changed on the disk. */
function bytesOf(file: File): Promise<ArrayBuffer> {
  return file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} cannot be read. If it is a folder, choose the files in it.`);
  });
}

/** An example comes as its author wrote it, with its comments, which /v1/examples does not give. */
async function load({ example, files: key }: Stored): Promise<Partial<Draft>> {
  if (example === undefined) return { files: key === undefined ? NO_FILES : await keptFiles(key) };
  const fetchPart = (file: string): Promise<Response> => fetchFile(`examples/${example}/${file}`);
  const text = plainLines(await (await fetchPart('problem.yaml')).text());
  const files = referencedFiles(parseDocument(text)).map(
    async (file) => [file, await (await fetchPart(file)).blob()] as const,
  );
  return { text, files: new Map(await Promise.all(files)) };
}

/** As the editor holds them. */
function plainLines(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}
