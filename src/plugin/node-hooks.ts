// An older Node loads this file by its URL, on the thread where it runs the hooks for ES modules.
import type { LoadFnOutput, LoadHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { FileChoice } from './files.js';
import { withSourceMap } from './source-maps.js';
import { addMarks } from './transform.js';

const files = new FileChoice();

/** The code that Node is to run for a file. */
export function markedForNode(code: string, path: string): string {
  const marked = files.wants(path) ? addMarks(code, files.optionsFor(path, code)) : undefined;
  return marked === undefined ? code : withSourceMap(marked, path, pathToFileURL(path).href);
}

export function withMarks(url: string, loaded: LoadFnOutput): LoadFnOutput {
  const { source, format } = loaded;
  if (!source || !url.startsWith('file:') || !/^(module|commonjs)/.test(format ?? '')) return loaded;
  const code = typeof source === 'string' ? source : new TextDecoder().decode(source);
  const marked = markedForNode(code, fileURLToPath(url));
  return marked === code ? loaded : { ...loaded, source: marked };
}

export const load: LoadHook = async (url, context, nextLoad) => withMarks(url, await nextLoad(url, context));
