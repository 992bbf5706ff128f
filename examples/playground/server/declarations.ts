import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { ENTRY_POINTS } from '../entry-points.js';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const { resolve } = createRequire(import.meta.url);

/** Scripts run in a worker, so they have no DOM. */
const LIBRARIES = ['es2023', 'webworker', 'webworker.iterable', 'webworker.asynciterable'];

/** All the declaration files that the editor needs, by the paths that language/project.ts expects. */
export async function declarations(): Promise<Record<string, string>> {
  const schema = resolve('@standard-schema/spec').replace(/\.cjs$/, '.d.ts');
  return {
    ...(await libraryDeclarations()),
    ...(await quernDeclarations()),
    '/packages/@standard-schema/spec.d.ts': await readFile(schema, 'utf8'),
    '/global/data.d.ts': await dataDeclarations(),
  };
}

async function libraryDeclarations(): Promise<Record<string, string>> {
  const folder = dirname(resolve('@tsd/typescript'));
  const found: Record<string, string> = {};
  const names = new Set(LIBRARIES);
  // The loop also visits what is added while it runs.
  for (const name of names) {
    const text = await readFile(join(folder, `lib.${name}.d.ts`), 'utf8');
    for (const [, other = ''] of text.matchAll(/<reference lib="(.+?)"/g)) names.add(other);
    found[`/global/lib.${name}.d.ts`] = text;
  }
  return found;
}

/** They are made afresh, so that they match the source that the worker is bundled from. */
async function quernDeclarations(): Promise<Record<string, string>> {
  const folder = await mkdtemp(join(tmpdir(), 'quern-declarations-'));
  try {
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    const options = ['--project', root, '--emitDeclarationOnly', '--noCheck', '--outDir', folder];
    await promisify(execFile)(process.execPath, [tsc, ...options]);

    const found: Record<string, string> = {};
    const modules = new Set<string>(Object.values(ENTRY_POINTS));
    for (const module of modules) {
      const text = await readFile(join(folder, `${module}.d.ts`), 'utf8');
      for (const [, other = ''] of text.matchAll(/^(?!\s*\/?\*).*?(?:from |import\()['"](\..+?)\.js['"]/gm)) {
        modules.add(posix.join(posix.dirname(module), other));
      }
      found[`/quern/${module}.d.ts`] = text;
    }
    return found;
  } finally {
    await rm(folder, { recursive: true });
  }
}

async function dataDeclarations(): Promise<string> {
  const source = await readFile(join(root, 'examples/data.ts'), 'utf8');
  const rowTypes = source.match(/(?<=^export )interface .*?^}/gms) ?? [];
  return `${rowTypes.join('\n')}
/** 20,000 US flights of early 2001, in order of departure. */
declare const flights: Flight[];
/** 3,376 US airports. */
declare const airports: Airport[];
/** 3,201 movies, with missing values and a few titles that are numbers. */
declare const movies: Movie[];`;
}
