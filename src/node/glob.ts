import type { Dirent } from 'node:fs';
import { lstat, readdir, stat } from 'node:fs/promises';
import { sep } from 'node:path';
import picomatch from 'picomatch';
import { accessError } from '../files/file-error.js';

export interface Match {
  readonly path: string;
  readonly size: number | undefined;
}

const SEPARATOR = sep === '/' ? '/' : /[\\/]/;

export function isPattern(path: string): boolean {
  return /[*?]|\[.+\]|\{.+\}/.test(path);
}

/**
 * The files that match a glob, in the order of their names. It goes a folder at a time, so that a part which exists,
 * such as `[2024]`, is a name, and so that a folder which cannot be listed is an error. Glob libraries pass over one.
 */
export async function findMatches(pattern: string, signal: AbortSignal | undefined): Promise<Match[]> {
  const found = new Set<string>();

  /** `folder` is empty or ends in a separator. */
  async function walk(folder: string, [part = '', ...rest]: readonly string[]): Promise<void> {
    signal?.throwIfAborted();
    if (part === '**') {
      await walk(folder, rest.length > 0 ? rest : ['*']);
      // Links are not followed here, since they may lead in a circle.
      const inner = (await entriesOf(folder)).filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'));
      for (const { name } of inner) await walk(folder + name + sep, [part, ...rest]);
      return;
    }
    for (const name of await namesMatching(folder, part, rest.length === 0)) {
      if (rest.length === 0) found.add(folder + name);
      else await walk(folder + name + sep, rest);
    }
  }
  await walk('', pattern.split(SEPARATOR));

  const matches: Match[] = [];
  for (const path of [...found].sort()) {
    const stats = await stat(path).catch(() => undefined);
    if (!stats?.isDirectory()) matches.push({ path, size: stats?.isFile() ? stats.size : undefined });
  }
  return matches;
}

async function namesMatching(folder: string, part: string, isLast: boolean): Promise<string[]> {
  if (!isLast && !isPattern(part)) return [part];
  if (await lstat(folder + part).catch(unlessAbsent(folder + part))) return [part];
  if (!isPattern(part)) return [];
  // Downloads are named "sales (1).csv", so what picomatch would take for a group is only text.
  const isMatch = picomatch(part.replace(/[()|+]/g, '[$&]'), { nonegate: true, noextglob: true, posix: true });
  return (await entriesOf(folder)).map(({ name }) => name).filter((name) => isMatch(name));
}

async function entriesOf(folder: string): Promise<Dirent[]> {
  return (await readdir(folder || '.', { withFileTypes: true }).catch(unlessAbsent(folder || '.'))) ?? [];
}

function unlessAbsent(path: string): (cause: NodeJS.ErrnoException) => undefined {
  return (cause) => {
    if (cause.code === 'ENOENT' || cause.code === 'ENOTDIR') return undefined;
    throw accessError(path, 'read', cause);
  };
}
