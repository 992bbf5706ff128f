import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { printTarget } from '../report.js';
import { median } from '../timing.js';

const project = fileURLToPath(new URL('../..', import.meta.url));

/** The weight of the `quern` entry point in a browser, and the time that Node takes to import it. */
export async function runSize(): Promise<void> {
  const { outputFiles } = await build({
    stdin: { contents: "export * from 'quern';", resolveDir: project },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    write: false,
  });
  console.log();
  printTarget(
    'all of quern, minified and gzipped, in kB',
    gzipSync(outputFiles[0].contents).length / 1000,
    'at most',
    65,
  );

  const script =
    "const start = performance.now(); await import('quern'); console.log(String(performance.now() - start));";
  const times = Array.from({ length: 9 }, () =>
    Number(
      execFileSync(process.execPath, ['--input-type=module', '--eval', script], { cwd: project, encoding: 'utf8' }),
    ),
  );
  console.log(`       importing quern in a new Node process: ${median(times).toFixed(0)} ms`);
}
