// `npm run playground:build`. It writes to examples/playground/dist, or to the folder that is given after `--`.
import { mkdir, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildFiles } from './server/files.js';

const folder = resolve(process.argv[2] ?? fileURLToPath(new URL('dist', import.meta.url)));
await mkdir(folder, { recursive: true });
for (const [path, { body }] of await buildFiles()) {
  await writeFile(join(folder, path === '/' ? 'index.html' : path), body);
}
console.log(`The playground is in ${folder}. Any static host can serve it, at any path.`);
