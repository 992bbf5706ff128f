import { readFile } from 'node:fs/promises';
import type { BuildOptions } from 'esbuild';
import { airports, flights, movies } from '../../data.js';
import { bundle } from './bundle.js';
import { declarations } from './declarations.js';
import type { ServedFile } from './serve-files.js';

/** The rest of the page's policy is in index.html, where it holds on any host. This part can only be a header. */
const PAGE_POLICY = "frame-ancestors 'none'";

/** TypeScript asks for these only when it finds itself in Node. */
const NODE_MODULES = ['fs', 'path', 'os', 'crypto', 'inspector', 'perf_hooks', 'source-map-support'];

const own = (path: string): URL => new URL(`../${path}`, import.meta.url);

async function script(path: string, options: BuildOptions): Promise<ServedFile> {
  return { type: 'text/javascript', body: await bundle(own(path), options) };
}

function json(value: unknown): ServedFile {
  return { type: 'application/json', body: JSON.stringify(value) };
}

/** Everything that the playground is made of, by path. */
export async function buildFiles(): Promise<Map<string, ServedFile>> {
  const [page, worker, language, types] = await Promise.all([
    script('page/main.ts', { minify: true }),
    // Names are kept, since the console shows those of classes.
    script('worker/main.ts', { minifyWhitespace: true }),
    script('language/main.ts', { minify: true, external: NODE_MODULES }),
    declarations(),
  ]);
  return new Map([
    ['/', { type: 'text/html', body: await readFile(own('page/index.html'), 'utf8'), policy: PAGE_POLICY }],
    ['/icon.svg', { type: 'image/svg+xml', body: await readFile(own('page/icon.svg'), 'utf8') }],
    ['/page.css', { type: 'text/css', body: await bundle(own('page/styles/index.css')) }],
    ['/page.js', page],
    ['/worker.js', worker],
    ['/data.json', json({ flights: flights(), airports: airports(), movies: movies() })],
    ['/language.js', language],
    ['/types.json', json(types)],
  ]);
}
