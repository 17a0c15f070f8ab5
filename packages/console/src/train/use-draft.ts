import type { Example } from '@ritz/client';
import { LIMITS, parseDocument, referencedFiles } from '@ritz/problem/document';
import { decodeText } from '@ritz/text';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { fetchFile } from '../server.ts';
import { useAnswer, type Answer } from '../use-answer.ts';
import { useStored } from '../use-stored.ts';
import type { Draft } from './check.ts';

const DOCUMENT_NAME = /\.(ya?ml|json)$/i;

export interface DraftState {
  readonly example?: string;
  readonly loading: Answer<string, Draft>;
  /** Once the example is loaded. */
  readonly draft?: Draft;
  /** Whether the draft is the example as it ships. */
  readonly isExample: boolean;
  /** The names of the reader's own files. */
  readonly added: readonly string[];
  choose(example: string): void;
  edit(text: string): void;
  /** A YAML or JSON file among them becomes the document. */
  add(files: readonly File[]): Promise<void>;
  remove(name: string): void;
}

/** The document being written: an example's, with the reader's edits and files in its place. */
export function useDraft(examples: readonly Example[]): DraftState {
  const [chosen, setChosen] = useStored('example');
  const [edited, setEdited] = useStored('document');
  const [own, setOwn] = useState<ReadonlyMap<string, Blob>>(new Map());
  const example = (examples.find(({ name }) => name === chosen) ?? examples.at(0))?.name;
  const loading = useAnswer(fetchExample, example);
  const base = loading.last?.value;
  const text = edited ?? base?.text;
  const draft = useMemo(
    () =>
      base && text !== undefined ? { text, files: new Map([...base.files, ...own]) } : undefined,
    [base, text, own],
  );

  // Files cannot be kept over a reload, so leaving is worth a question.
  useEffect(() => {
    if (own.size === 0) return undefined;
    const ask = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', ask);
    return () => removeEventListener('beforeunload', ask);
  }, [own.size]);

  const edit = (text: string): void => setEdited(text === base?.text ? undefined : text);
  return {
    example,
    loading,
    draft,
    isExample: edited === undefined && own.size === 0,
    added: [...own.keys()],
    choose(name) {
      setChosen(name);
      setEdited(undefined);
    },
    edit,
    async add(files) {
      const [document, rival] = files.filter(({ name }) => DOCUMENT_NAME.test(name));
      if (rival) throw new Error(`${document.name} and ${rival.name} are both documents; add one`);
      const others = files.filter((file) => file !== document);
      setOwn((own) => new Map([...own, ...others.map((file) => [file.name, file] as const)]));
      if (!document) return;
      const bytes = new Uint8Array(await document.arrayBuffer());
      edit(plainLines(decodeText(bytes, document.name, LIMITS.documentBytes)));
    },
    remove: (name) => setOwn((own) => new Map([...own].filter(([other]) => other !== name))),
  };
}

/** The document as its author wrote it, with its comments, which /v1/examples does not give. */
async function fetchExample(name: string): Promise<Draft> {
  const fetchPart = (file: string): Promise<Response> => fetchFile(`examples/${name}/${file}`);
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
