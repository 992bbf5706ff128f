import { fileURLToPath } from 'node:url';
import { type BuildOptions, build } from 'esbuild';

/** A script or a style sheet with all that it imports, for a browser. `quern` is taken from its source. */
export async function bundle(entry: URL, options: BuildOptions = {}): Promise<string> {
  const { outputFiles = [] } = await build({
    entryPoints: [fileURLToPath(entry)],
    tsconfig: fileURLToPath(new URL('../tsconfig.json', import.meta.url)),
    bundle: true,
    format: 'esm',
    write: false,
    ...options,
  });
  return outputFiles.map(({ text }) => text).join('');
}
