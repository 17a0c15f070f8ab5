// Runs the server's own reader and mesher, off the page's thread.
import { InputError } from '@ritz/errors';
import { shapeOf } from '@ritz/problem';
import { matchFiles, parameterBox, parseDocument } from '@ritz/problem/document';
import { DOCUMENT, type Draft, type Preview, type Verdict } from './check.ts';

async function preview({ text, files: uploads }: Draft): Promise<Preview> {
  const document = parseDocument(text, DOCUMENT);
  const matches = matchFiles(document, [...uploads.keys()]);
  const files = new Map<string, Uint8Array>();
  const meshFile = document.mesh?.file;
  if (meshFile !== undefined) {
    const upload = uploads.get(matches.get(meshFile)!)!;
    files.set(meshFile, new Uint8Array(await upload.arrayBuffer()));
  }
  const shape = shapeOf({ document, files });
  // Curves are functions, which cannot cross to the page.
  const plain = shape && { ...shape, curves: undefined };
  return { parameters: parameterBox(document), shape: plain };
}

async function check(draft: Draft): Promise<Verdict> {
  try {
    return { preview: await preview(draft) };
  } catch (error) {
    const { message } = error as Error;
    return { fault: error instanceof InputError ? message : `the preview failed: ${message}` };
  }
}

addEventListener('message', ({ data }: MessageEvent<Draft>) => void check(data).then(postMessage));
