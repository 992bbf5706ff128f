import { existsSync } from 'node:fs';
import { QuernError } from '../../../errors.js';

/**
 * The URL from which a worker can load one of the build's entries, given its path in `src`. Workers run the ESM build
 * even where this thread runs the CommonJS one, or the TypeScript source, as the project's own tests do.
 */
export function builtUrl(entry: string): string {
  // A bundler may have left no URL at all.
  const own: string | undefined = import.meta.url;
  const root = /^(.*\/)src\//.exec(own ?? '')?.[1]?.replace(/dist\/(cjs\/)?$/, '');
  const url = root && `${root}dist/src/${entry}`;
  if (url && existsSync(new URL(url))) return url;
  throw new QuernError(
    'WORKER_FAILED',
    "parallel: the workers' own file cannot be found, probably because Quern has been bundled. " +
      "Leave 'quern' out of the bundle, with Next.js's serverExternalPackages, webpack's externals or " +
      "esbuild's --external:quern. If a deployment copies only some files, have it include node_modules/quern/dist.",
  );
}
