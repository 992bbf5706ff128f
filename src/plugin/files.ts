import { readFileSync } from 'node:fs';
import { isAbsolute, posix } from 'node:path';
import picomatch from 'picomatch';
import type { PluginOptions } from './options.js';
import type { Language } from './syntax.js';
import type { MarkOptions } from './transform.js';

const IMPORTS_QUERN = /\b(?:from|import|require)\s*\(?\s*['"]quern(?:\/[\w-]+)?['"]/;

/** Decides how much of each file is marked. */
export class FileChoice {
  private readonly isIncluded: (path: string) => boolean;
  private readonly isExcluded: (path: string) => boolean;
  private readonly quernFolders = new Map<string, boolean>();

  constructor(options: PluginOptions = {}) {
    if (typeof options !== 'object' || options === null || Array.isArray(options)) {
      throw new TypeError(`quern/plugin: the options are ${String(options)}. Pass { include, exclude }, or nothing.`);
    }
    const unknown = Object.keys(options).find((key) => key !== 'include' && key !== 'exclude');
    if (unknown) throw new TypeError(`quern/plugin: there is no option "${unknown}". Use include or exclude.`);
    this.isIncluded = matcherOf('include', options.include);
    this.isExcluded = matcherOf('exclude', options.exclude);
  }

  /** `id` is a path, which a bundler may have given a query. */
  wants(id: string): boolean {
    const path = pathOf(id);
    if (id.startsWith('\0') || languageOf(id) === undefined || this.isExcluded(path)) return false;
    return (this.isIncluded(path) || !path.includes('/node_modules/')) && !this.isPartOfQuern(path);
  }

  optionsFor(id: string, code: string): MarkOptions {
    const path = pathOf(id);
    const marksCallbacks = IMPORTS_QUERN.test(code) || this.isIncluded(path) || importsTypesOfQuern(path);
    return { language: languageOf(id), marksCallbacks };
  }

  /** Whether a bundle of these modules is sure to have the parser for all its queries. Externals go by their names. */
  bringsParser(ids: Iterable<string>): boolean {
    const paths = [...ids].map(pathOf);
    const has = (name: string, file: RegExp): boolean =>
      paths.some((path) => path === name || (file.test(path) && this.isPartOfQuern(path)));
    return has('quern', /\/src\/index\.\w+$/) && !has('quern/lite', /\/src\/lite\.\w+$/);
  }

  /** A linked Quern is outside `node_modules`. */
  private isPartOfQuern(path: string): boolean {
    return [...path.matchAll(/\/(?:dist|src|planner)(?=\/)/g)].some(({ index }) => {
      const folder = path.slice(0, index);
      const isQuern = this.quernFolders.get(folder) ?? /"name":\s*"quern"/.test(textOf(`${folder}/package.json`));
      this.quernFolders.set(folder, isQuern);
      return isQuern;
    });
  }
}

function pathOf(id: string): string {
  return withSlashes(id.replace(/\?.*/, ''));
}

function withSlashes(path: string): string {
  return path.replaceAll('\\', '/');
}

function languageOf(id: string): Language | undefined {
  if (/[?&](?:raw|url|worker|sharedworker|type=style)\b/.test(id)) return undefined;
  // Vite's name for a script in a page.
  if (/\?html-proxy&.*\.js$/.test(id)) return 'js';
  const extension = /\.(?:[cm]?([jt]s)|([jt]sx)|(vue|svelte))$/.exec(pathOf(id));
  if (extension === null) return undefined;
  // Some tools allow JSX in any JavaScript file. A component's file is a script by the time that it gets here.
  if (extension[1] === 'js') return 'jsx';
  return (extension[1] ?? extension[2] ?? 'ts') as Language;
}

/** Most tools have removed `import type` before the plugin sees a file. */
function importsTypesOfQuern(path: string): boolean {
  return !/\.[cm]?jsx?$/.test(path) && IMPORTS_QUERN.test(textOf(path));
}

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

function matcherOf(option: string, patterns: PluginOptions['include']): (path: string) => boolean {
  const tests = [patterns ?? []].flat().map((pattern): ((path: string) => boolean) => {
    if (pattern instanceof RegExp) return (path) => path.search(pattern) >= 0;
    if (typeof pattern !== 'string' || pattern === '') {
      throw new TypeError(`quern/plugin: ${option} holds ${JSON.stringify(pattern)}. Give a glob or a regex.`);
    }
    const folder = withSlashes(process.cwd()).replace(/[()[\]{}*?!+@|]/g, '\\$&');
    const isAnchored = isAbsolute(pattern) || pattern.startsWith('**');
    return picomatch(isAnchored ? withSlashes(pattern) : posix.join(folder, pattern), { dot: true });
  });
  return (path) => tests.some((test) => test(path));
}
