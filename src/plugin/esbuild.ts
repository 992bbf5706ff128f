import { readFile } from 'node:fs/promises';
import { basename, dirname, extname } from 'node:path';
import type { FileChoice } from './files.js';
import { withSourceMap } from './source-maps.js';
import type { Language } from './syntax.js';
import { addMarks } from './transform.js';
import { entryPointsToTrim, type Resolve } from './trim.js';

/** The part of esbuild's plugin interface that is used. */
interface Build {
  readonly initialOptions: {
    readonly loader?: Record<string, string>;
    readonly sourcemap?: unknown;
    readonly bundle?: boolean;
  };
  resolve(
    specifier: string,
    options: { importer: string; resolveDir: string; kind: 'import-statement' },
  ): Promise<{ path: string; external: boolean }>;
  onLoad(
    options: { filter: RegExp; namespace: string },
    load: (file: {
      path: string;
      with: Record<string, string>;
    }) => Promise<{ contents: string; loader: Language } | undefined>,
  ): void;
}

const LANGUAGES = ['js', 'jsx', 'ts', 'tsx'];

/**
 * esbuild has no step between loading and compiling, so here the marks go into TypeScript. A file that gets none is left
 * to esbuild and to the plugins after this one.
 */
export function markOnLoad(build: Build, files: FileChoice): void {
  const { loader: loaders, sourcemap, bundle } = build.initialOptions;
  build.onLoad({ filter: /\.([cm]?[jt]s|[jt]sx)$/, namespace: 'file' }, async ({ path, with: attributes }) => {
    const loader = (loaders?.[extname(path)] ?? extname(path).replace(/^\.[cm]?/, '')) as Language;
    if (!files.wants(path) || !LANGUAGES.includes(loader) || attributes.type !== undefined) return undefined;
    const code = await readFile(path, 'utf8');
    const trims = bundle ? await entryPointsToTrim(code, resolverFor(build, path)) : [];
    const marked = addMarks(code, { ...files.optionsFor(path, code), language: loader, isForBundler: true, trims });
    if (marked === undefined) return undefined;
    return { contents: sourcemap ? withSourceMap(marked, path, basename(path)) : marked.toString(), loader };
  });
}

function resolverFor(build: Build, importer: string): Resolve {
  return async (specifier) => {
    const found = await build.resolve(specifier, { importer, resolveDir: dirname(importer), kind: 'import-statement' });
    return found.external ? undefined : found.path;
  };
}
