import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { showValue } from '../../../../planner/show-value.js';
import { QuernError } from '../../../errors.js';

type Exports = Record<string, unknown> & { readonly default?: Record<string, unknown> };

const modules = new Map<string, Exports>();

/**
 * The function that `imported(url, name)` stands for.
 * @example const isPrime = await loadImported('file:///app/primes.js', 'isPrime');
 */
export async function loadImported(url: string, name: string): Promise<unknown> {
  const exported = modules.get(url) ?? (await loadModule(url));
  modules.set(url, exported);
  // Node cannot always tell the names that a CommonJS module exports.
  const isOnDefault = !(name in exported) && Object.hasOwn(exported.default ?? {}, name);
  const fn = isOnDefault ? exported.default?.[name] : exported[name];
  if (typeof fn === 'function') return fn;
  throw new QuernError(
    'BAD_ARGUMENT',
    `imported: the export ${JSON.stringify(name)} of ${url} is ${showValue(fn)}. Name a function that it exports.`,
  );
}

async function loadModule(given: string): Promise<Exports> {
  const url = isAbsolute(given) ? pathToFileURL(given).href : given;
  if (!URL.canParse(url)) throw cannotLoad(url, 'it is neither a URL nor an absolute path');
  try {
    return await importUrl(url).catch((error) => importWithTsx(url, error));
  } catch (cause) {
    throw cannotLoad(url, cause instanceof Error ? cause.message : showValue(cause), { cause });
  }
}

/**
 * Imports a module that is known only at run time, so bundlers must leave it alone.
 * @example const { readSpan } = await importUrl(part.module);
 */
export function importUrl(url: string): Promise<Exports> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ url);
}

/** What lets the caller's thread load TypeScript does not reach a worker, so this uses the project's own tsx, if any. */
async function importWithTsx(url: string, error: unknown): Promise<Exports> {
  if ((error as NodeJS.ErrnoException | undefined)?.code !== 'ERR_UNKNOWN_FILE_EXTENSION') throw error;
  let tsx: { tsImport(url: string, parent: string): Promise<Exports> };
  try {
    tsx = createRequire(url)('tsx/esm/api');
  } catch {
    throw new Error('this Node cannot run TypeScript. Install tsx, or name a JavaScript module', { cause: error });
  }
  return tsx.tsImport(url, url);
}

function cannotLoad(url: string, reason: string, options?: { readonly cause: unknown }): QuernError {
  return new QuernError(
    'BAD_ARGUMENT',
    `imported: ${url} cannot be loaded: ${reason}. Pass a module's URL, as in new URL('./work.js', import.meta.url).`,
    options,
  );
}
