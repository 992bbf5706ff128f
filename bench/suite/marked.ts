import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import plugin from '../../src/plugin/index.js';
import type { Contestant } from './cases.js';

/** Quern's own queries, as a build with the plugin leaves them. */
export async function markedQuern(): Promise<Contestant> {
  // Inside the project, so that the file finds the same Quern as the others do.
  const built = new URL('../../.cache/marked-quern.js', import.meta.url);
  await build({
    entryPoints: [fileURLToPath(new URL('contestants/quern.ts', import.meta.url))],
    outfile: fileURLToPath(built),
    plugins: [plugin.esbuild()],
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
  });
  return (await import(built.href)).quern;
}
