// quern/plugin in the real tools. Each one runs in a process of its own, in the application's folder.
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { project, run, runTool } from '../project/commands.js';
import { createApp, DEFINE, FACTS, THROWN_AT, write } from './app.js';

const app = createApp(['esbuild', 'esbuild-loader', 'rollup', 'terser', 'vite', 'vitest', '@vitest', 'webpack']);
afterAll(() => rmSync(dirname(app), { recursive: true }));

const PRELUDE = `
  import quern from 'quern/plugin';
  const define = ${JSON.stringify(DEFINE)};
  const external = ['quern', 'quern/sql'];
`;

const runScript = (name, script) => run(process.execPath, [write(app, `${name}.mjs`, PRELUDE + script)], app);

/** Each builds print.ts into `out/<name>/print.js`, minified and with a source map. */
const BUILDS = {
  esbuild: `
    import { build } from 'esbuild';
    await build({
      entryPoints: ['print.ts'], outdir: 'out/esbuild', bundle: true, format: 'esm', minify: true, sourcemap: true,
      define, external, plugins: [quern.esbuild()],
    });`,
  vite: `
    import { build } from 'vite';
    await build({
      logLevel: 'error', define, plugins: [quern.vite()],
      build: {
        outDir: 'out/vite', sourcemap: true,
        rolldownOptions: { input: 'print.ts', external, output: { entryFileNames: 'print.js' } },
      },
    });`,
  'vite-ssr': `
    import { build } from 'vite';
    await build({
      logLevel: 'error', define, plugins: [quern.vite()],
      build: { ssr: 'print.ts', outDir: 'out/vite-ssr', sourcemap: true, minify: 'terser' },
    });`,
  rollup: `
    import { resolve } from 'node:path';
    import { transform } from 'esbuild';
    import { rollup } from 'rollup';
    import { minify } from 'terser';
    const typescript = {
      name: 'typescript',
      resolveId: (id, importer) => importer && resolve(importer, '..', id.replace(/js$/, 'ts')),
      transform: (code, id) => transform(code, { loader: 'ts', define, sourcemap: true, sourcefile: id }),
      renderChunk: (code) => minify(code, { module: true, sourceMap: true, compress: { passes: 2 } }),
    };
    const bundle = await rollup({ input: 'print.ts', external, plugins: [quern.rollup(), typescript] });
    await bundle.write({ dir: 'out/rollup', sourcemap: true });`,
  webpack: `
    import { resolve } from 'node:path';
    import { promisify } from 'node:util';
    import webpack from 'webpack';
    const stats = await promisify(webpack)({
      mode: 'production', entry: './print.ts', devtool: 'source-map', externals: external, externalsType: 'module',
      experiments: { outputModule: true },
      output: { path: resolve('out/webpack'), filename: 'print.js', module: true },
      resolve: { extensionAlias: { '.js': ['.ts', '.js'] } },
      module: { rules: [{ test: /\\.ts$/, loader: 'esbuild-loader', options: { target: 'es2022' } }] },
      plugins: [quern.webpack(), new webpack.DefinePlugin(define)],
    });
    if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString());`,
};

function expectReport(printed) {
  const { facts, stack } = JSON.parse(printed);
  expect(facts).toEqual(FACTS);
  expect(stack.split('\n').find((line) => /^\s+at /.test(line))).toContain(THROWN_AT);
}

it.each(Object.entries(BUILDS))('works in a build with %s', async (name, script) => {
  await runScript(name, script);
  const built = `out/${name}/print.js`;
  expectReport(await run(process.execPath, ['--enable-source-maps', built], app));
  const code = readFileSync(join(app, built), 'utf8');
  for (const unwanted of ['UNUSED', dirname(app), project]) expect(code).not.toContain(unwanted);
});

it("works in Vite's dev server, for the server and for a page", async () => {
  const printed = await runScript(
    'dev',
    `import { createServer } from 'vite';
    Object.assign(globalThis, { LIMIT: 10 });
    process.env.TIER = 'gold';
    const server = await createServer({
      logLevel: 'error', plugins: [quern.vite()], optimizeDeps: { noDiscovery: true },
      server: { host: '127.0.0.1', port: 0, watch: null, ws: false },
    });
    try {
      await server.listen();
      const { facts, stack } = (await server.ssrLoadModule('/main.ts')).report();
      const page = await (await fetch(server.resolvedUrls.local[0] + 'rules.ts')).text();
      console.log(JSON.stringify({ facts, stack: server.ssrRewriteStacktrace(stack), page }));
    } finally {
      await server.close();
    }`,
  );
  expectReport(printed);

  // What a browser would be given runs by itself, with the names and the exports that were written.
  const served = write(app, 'out/served.js', JSON.parse(printed).page);
  const check = `import * as rules from './${served}';
    console.log(Object.keys(rules).join(), rules.isPaid.name, globalThis.__quern1.early.has(rules.isPaid));`;
  expect(await run(process.execPath, [write(app, 'check.mjs', check)], app)).toBe(
    'Level,Pricing,Rules,Status,atLeast,before,fail,isPaid,nextId isPaid true\n',
  );
});

describe('in vitest', () => {
  write(
    app,
    'covered.ts',
    `import { from } from 'quern';
    const isOdd = (n: number) => n % 2 === 1;
    export function odd(min: number) {
      return from([1, 2, 3]).filter((n) => isOdd(n) && n > min).toArray();
    }
    export function neverCalled(n: number) {
      return n > 0 ? 1 : 2;
    }`,
  );
  write(
    app,
    'report.test.ts',
    `import { expect, it } from 'vitest';
    import { odd } from './covered.js';
    import { report } from './main.js';
    it('has marks', () => expect(report().facts).toEqual(${JSON.stringify(FACTS)}));
    it('runs', () => expect(odd(1)).toEqual([3]));`,
  );

  it.each(['v8', 'istanbul'])('works, and adds nothing to the coverage from %s', async (provider) => {
    const coverage = { enabled: true, provider, include: ['covered.ts'], reporter: ['json-summary'] };
    const config = `${PRELUDE} export default { define, plugins: [quern.vite()], test: ${JSON.stringify({ coverage })} };`;
    await runTool('vitest', ['run', '--config', write(app, 'vitest.config.mjs', config)], app);
    const { total } = JSON.parse(readFileSync(join(app, 'coverage/coverage-summary.json'), 'utf8'));
    const counts = ['functions', 'branches', 'statements'].map((kind) => `${total[kind].covered}/${total[kind].total}`);
    expect(counts).toEqual(['3/4', '2/4', '4/5']);
  });
});

it('leaves decorators and JSX to esbuild and its tsconfig.json', async () => {
  write(app, 'view/tsconfig.json', '{ "compilerOptions": { "experimentalDecorators": true, "jsxFactory": "h" } }');
  write(
    app,
    'view/view.tsx',
    `import { from } from 'quern';
    const h = (tag: string, _: unknown, text: unknown) => \`<\${tag}>\${text}\`;
    const calls: string[] = [];
    function logged(_: unknown, key: string, descriptor: PropertyDescriptor) {
      const inner = descriptor.value;
      descriptor.value = (n: number) => calls.push(key) && inner(n);
    }
    class Service { @logged double(n: number) { return 2 * n; } }
    const service = new Service();
    const isOdd = (n: number) => n % 2 === 1;
    const View = () => <b>{from([1]).sorted().filter((n) => isOdd(n)).plan().rewrites.length}</b>;
    console.log(View(), from([1, 2]).map((n) => service.double(n)).count(), calls.join());`,
  );
  await runScript(
    'view',
    `import { build } from 'esbuild';
    await build({ entryPoints: ['view/view.tsx'], outdir: 'out', format: 'esm', plugins: [quern.esbuild()] });`,
  );
  expect(await run(process.execPath, ['out/view.js'], app)).toBe('<b>1 2 double,double\n');
});

it('leaves webpack its assets, and gives it no cause for a warning', async () => {
  const text = 'export const same = (n) => n;';
  write(app, 'odd/snippet.js', text);
  write(app, 'odd/late.cjs', 'module.exports = { one() { return 1; } };');
  write(
    app,
    'odd/entry.cjs',
    "const late = () => require('./late.cjs'); console.log(require('./snippet.js'), late().one());",
  );
  await runScript(
    'assets',
    `import { resolve } from 'node:path';
    import { promisify } from 'node:util';
    import webpack from 'webpack';
    const stats = await promisify(webpack)({
      mode: 'development', entry: './odd/entry.cjs', output: { path: resolve('out'), filename: 'assets.cjs' },
      module: { rules: [{ test: /snippet/, type: 'asset/source' }] }, plugins: [quern.webpack()],
    });
    if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString());`,
  );
  expect(readFileSync(join(app, 'out/assets.cjs'), 'utf8')).toContain('__quern1');
  expect(await run(process.execPath, ['out/assets.cjs'], app)).toBe(`${text} 1\n`);
});

it("has types that each tool's configuration accepts", async () => {
  const configs = `
    import type { BuildOptions } from 'esbuild';
    import quern, { type PluginOptions } from 'quern/plugin';
    import type { RollupOptions } from 'rollup';
    import type { UserConfig } from 'vite';
    import type { Configuration } from 'webpack';
    const options: PluginOptions = { include: ['a/**', /b/], exclude: 'c/**' };
    export const all: [BuildOptions, RollupOptions, UserConfig, Configuration] = [
      { plugins: [quern.esbuild(options)] }, { plugins: [quern.rollup()] },
      { plugins: [quern.vite()] }, { plugins: [quern.webpack()] },
    ];`;
  const flags = ['--ignoreConfig', '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
  expect(await runTool('tsc', [...flags, write(app, 'configs.ts', configs)], app)).toBe('');
});

it.each([
  [['quern', 'quern/lite', 'quern/sql'], /unplugin|magic-string|oxc-parser|picomatch|remapping/],
  // It reads globs with picomatch too.
  [['quern/node'], /unplugin|magic-string|oxc-parser|remapping/],
])('is not loaded by %j', async (entryPoints, dependencies) => {
  const printed = await runScript(
    'weight',
    `import { build } from 'esbuild';
    const contents = ${JSON.stringify(entryPoints)}.map((name) => \`export * from '\${name}';\`).join('');
    const { metafile } = await build({
      stdin: { contents, resolveDir: '.' }, bundle: true, platform: 'node', format: 'esm', write: false, metafile: true,
    });
    console.log(Object.keys(metafile.inputs).join(' '));`,
  );
  expect(printed).toContain('acorn');
  expect(printed).not.toMatch(dependencies);
});
