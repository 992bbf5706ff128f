import { readFile } from 'node:fs/promises';
import { airports, flights, movies } from '../../data.js';
import { bundle } from './bundle.js';
import type { ServedFile } from './serve-files.js';

const PAGE_POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; worker-src 'self'";

/** Only the worker evaluates the editor's text, and it can reach nothing but this server. */
const WORKER_POLICY = "default-src 'none'; script-src 'unsafe-eval'; connect-src 'self'";

const own = (path: string): URL => new URL(`../${path}`, import.meta.url);

/**
 * Everything that the playground serves, by path.
 * @example await serveFiles(await buildFiles(), 4747)
 */
export async function buildFiles(): Promise<Map<string, ServedFile>> {
  const data = { flights: flights(), airports: airports(), movies: movies() };
  return new Map([
    ['/', { type: 'text/html', body: await readFile(own('page/index.html'), 'utf8'), policy: PAGE_POLICY }],
    ['/icon.svg', { type: 'image/svg+xml', body: await readFile(own('page/icon.svg'), 'utf8') }],
    ['/page.css', { type: 'text/css', body: await bundle(own('page/styles/index.css')) }],
    ['/page.js', { type: 'text/javascript', body: await bundle(own('page/main.ts')) }],
    ['/worker.js', { type: 'text/javascript', body: await bundle(own('worker/main.ts')), policy: WORKER_POLICY }],
    ['/data.json', { type: 'application/json', body: JSON.stringify(data) }],
  ]);
}
