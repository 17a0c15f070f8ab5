// Runs the server's own reader and mesher, off the page's thread.
import { InputError } from '@ritz/errors';
import { shapeOf } from '@ritz/problem';
import { parameterBox, parseDocument, uploadedFiles } from '@ritz/problem/document';
import { DOCUMENT, type Draft, type Preview, type Verdict } from './check.ts';

async function preview({ text, files: uploads }: Draft): Promise<Preview> {
  const document = parseDocument(text, DOCUMENT);
  // Only a mesh is shown, so matrices are not read.
  const bytesOf = async (name: string): Promise<Uint8Array> =>
    new Uint8Array(document.mesh ? await uploads.get(name)!.arrayBuffer() : []);
  const files = await uploadedFiles(document, [...uploads.keys()], bytesOf);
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
