import { stat } from 'node:fs/promises';
import { FileError } from '../files/file-error.js';
import type { InputFile, Platform } from '../files/input/input.js';
import { diskFile } from './disk-file.js';
import { findMatches, isPattern } from './glob.js';
import { gunzip } from './gunzip.js';
import { divisionOf } from './line-spans.js';
import { pathOf } from './paths.js';

const ADVICE =
  'Give a path or a file URL, a glob, a Blob, a Response, a stream, bytes, an array of those, or a function that ' +
  'gives one, such as () => fetch(url).';

/** What `quern/node` adds to `quern/files`. */
export const NODE: Platform = {
  noun: 'path',
  advice: ADVICE,
  gunzip,
  pathInput(step, given) {
    const path = pathOf(step, given, ADVICE);
    return {
      label: JSON.stringify(path),
      files: (signal) => filesAt(path, signal),
      divide: (format, settings, hooks) => divisionOf(format, { ...settings, file: path }, hooks),
    };
  },
};

async function filesAt(path: string, signal: AbortSignal | undefined): Promise<InputFile[]> {
  // A file that cannot be read says why when its turn comes.
  const stats = await stat(path).catch(() => undefined);
  if (stats !== undefined || !isPattern(path)) return [diskFile(path, stats?.isFile() ? stats.size : undefined)];

  const matches = await findMatches(path, signal);
  if (matches.length === 0) {
    const cause = Object.assign(new Error(`No file matches ${path}`), { code: 'ENOENT' });
    const problem = 'it cannot be read: there is no such file, and none matches it as a glob.';
    throw new FileError('FILE_ACCESS', { file: path }, problem, { cause });
  }
  return matches.map((match) => ({ ...diskFile(match.path, match.size), isMatch: true }));
}
