import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/**
 * A script or a style sheet with all that it imports, for a browser. `quern` is taken from its source.
 * @example await bundle(new URL('../page/main.ts', import.meta.url))
 */
export async function bundle(entry: URL): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry)],
    tsconfig: fileURLToPath(new URL('../tsconfig.json', import.meta.url)),
    bundle: true,
    format: 'esm',
    write: false,
  });
  return outputFiles.map(({ text }) => text).join('');
}
