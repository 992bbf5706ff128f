import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { showValue } from '../../../../planner/show-value.js';
import { QuernError } from '../../../errors.js';
import { isError } from '../../../values/kinds.js';

type Exports = Record<string, unknown> & { readonly default?: Record<string, unknown> };

const modules = new Map<string, Exports>();

/** The function that `imported(url, name)` stands for. */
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
    throw cannotLoad(url, isError(cause) ? cause.message : showValue(cause), { cause });
  }
}

/** Imports a module that is known only at run time, so bundlers must leave it alone. The build tells them so. */
export function importUrl(url: string): Promise<Exports> {
  return import(/* @vite-ignore */ url);
}

/** How Node refuses TypeScript: all of it before version 22.18, and since then what is more than types to strip. */
const NEEDS_COMPILER = ['ERR_UNKNOWN_FILE_EXTENSION', 'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX', 'ERR_MODULE_NOT_FOUND'];

/** What lets the caller's thread load TypeScript does not reach a worker, so this uses tsx, if it is installed. */
async function importWithTsx(url: string, error: NodeJS.ErrnoException | undefined): Promise<Exports> {
  if (!/\.[cm]?tsx?$/.test(new URL(url).pathname) || !NEEDS_COMPILER.includes(error?.code ?? '')) throw error;
  const tsx = await importUrl('tsx/esm/api').catch(() => {
    throw new Error(`${error?.message}. Install tsx to load TypeScript`, { cause: error });
  });
  return (tsx.tsImport as (url: string, parent: string) => Promise<Exports>)(url, import.meta.url);
}

function cannotLoad(url: string, reason: string, options?: { readonly cause: unknown }): QuernError {
  return new QuernError(
    'BAD_ARGUMENT',
    `imported: ${url} cannot be loaded: ${reason}. Pass a module's URL, as in new URL('./work.js', import.meta.url).`,
    options,
  );
}
