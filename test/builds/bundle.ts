import { execFile } from 'node:child_process';
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { type BuildOptions, build, type Plugin, transform } from 'esbuild';
import { createInstrumenter } from 'istanbul-lib-instrument';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** What is done to the behaviour tests, and to Quern with them, before they run. */
export interface Build {
  esbuild?: BuildOptions;
  /** A module to run before any other. */
  preload?: string;
  nodeFlags?: string[];
  /** The file in `src` that stands for `quern`. */
  entry?: string;
}

/** Adds Istanbul's counters to the tests, as a coverage run does to an application and not to its dependencies. */
export const istanbul: Plugin = {
  name: 'istanbul',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]test[\\/](behaviour[\\/][^\\/]+|builds[\\/]evidence)\.ts$/ }, async ({ path }) => {
      const { code } = await transform(await readFile(path, 'utf8'), { loader: 'ts' });
      return { contents: createInstrumenter({ esModules: true }).instrumentSync(code, path) };
    });
  },
};

async function entryPoint(preload?: string): Promise<string> {
  // The size tests take long, and are about the shape of plans, which no build changes.
  const tests = (await readdir(here('../behaviour'))).filter(
    (name) => name.endsWith('.test.ts') && name !== 'size.test.ts',
  );
  return [
    preload ? `import '${preload}';` : '',
    ...tests.map((name) => `import '../behaviour/${name}';`),
    "import { gatherEvidence } from './evidence.ts';",
    "import { report } from './runner.ts';",
    'report(gatherEvidence());',
  ].join('\n');
}

/** Bundles the behaviour tests, runs them in a process of their own, and gives the runner's report. */
export async function runBehaviourTests({ esbuild, preload, nodeFlags = [], entry = 'index.ts' }: Build) {
  const directory = await mkdtemp(join(tmpdir(), 'quern-build-'));
  const outfile = join(directory, 'tests.mjs');
  try {
    await build({
      stdin: { contents: await entryPoint(preload), resolveDir: here('.') },
      alias: { quern: here(`../../src/${entry}`), vitest: here('runner.ts') },
      bundle: true,
      // The package says that its files have no side effects, which is not so for tests.
      ignoreAnnotations: true,
      platform: 'node',
      format: 'esm',
      logLevel: 'error',
      outfile,
      ...esbuild,
    });
    const { stdout } = await promisify(execFile)(process.execPath, [...nodeFlags, outfile], { timeout: 50_000 });
    return JSON.parse(stdout);
  } finally {
    await rm(directory, { recursive: true });
  }
}
