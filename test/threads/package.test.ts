// parallel() as users get it: from the published files, in processes of their own that must end by themselves.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { createInstrumenter } from 'istanbul-lib-instrument';
import { afterAll, beforeAll, expect, it } from 'vitest';

const run = promisify(execFile);
const project = fileURLToPath(new URL('../..', import.meta.url));
const app = mkdtempSync(join(tmpdir(), 'quern-app-'));

// The files are copied, because `npm pack` would build dist/ again under the workers of other tests.
beforeAll(() => {
  const { files, dependencies } = JSON.parse(readFileSync(join(project, 'package.json'), 'utf8'));
  for (const name of ['package.json', ...files]) {
    cpSync(join(project, name), join(app, 'node_modules/quern', name), { recursive: true });
  }
  for (const name of [...Object.keys(dependencies), 'tsx']) {
    mkdirSync(dirname(join(app, 'node_modules', name)), { recursive: true });
    symlinkSync(join(project, 'node_modules', name), join(app, 'node_modules', name));
  }
});
afterAll(() => rmSync(app, { recursive: true }));

function write(name, text) {
  writeFileSync(join(app, name), text);
  return name;
}

/** Less than the time after which idle workers end, so a pool that kept the process alive would fail. */
async function node(...args) {
  return (
    await run(process.execPath, args, { cwd: app, timeout: 25_000, env: { PATH: process.env.PATH } })
  ).stdout.trim();
}

const SQUARES = 'range(0, 100).parallel({ workers: 2 }).map((n) => (n < 50 ? n * n : 0)).sum()';
const REPORT = '.then(console.log, (error) => console.log(error.code, error.message))';
const AS_MODULE = `import { range } from 'quern';\n${SQUARES}${REPORT};`;

it('works under import and require, and from the command line', async () => {
  expect(await node(write('app.mjs', AS_MODULE))).toBe('40425');
  expect(await node(write('app.cjs', `const { range } = require('quern');\n${SQUARES}${REPORT};`))).toBe('40425');
  expect(await node('--input-type=module', '-e', AS_MODULE)).toBe('40425');
});

it('works from a folder whose name needs escaping in a URL', async () => {
  const folder = join(app, "it's 100% #1 é");
  cpSync(join(app, 'node_modules/quern'), join(folder, 'node_modules/quern'), { recursive: true });
  expect(await node(write("it's 100% #1 é/app.mjs", AS_MODULE))).toBe('40425');
});

it('loads an imported module that checks whether it is the script', async () => {
  const guarded = `import { pathToFileURL } from 'node:url';
    export const double = (n) => 2 * n;
    if (import.meta.url === pathToFileURL(process.argv[1]).href) console.log('run as a script');`;
  write('guarded.mjs', guarded);
  const text = `import { imported, range } from 'quern';
    const double = imported(new URL('./guarded.mjs', import.meta.url), 'double');
    range(0, 4).parallel({ workers: 2 }).map(double).sum()${REPORT};`;
  expect(await node(write('uses-guarded.mjs', text))).toBe('12');
});

it("holds none of a query's rows once it has ended", async () => {
  const text = `import { setImmediate } from 'node:timers/promises';
    import { range } from 'quern';
    const query = range(0, 1).parallel({ workers: 1 }).map((n) => ({ n }));
    const row = await query.toArray().then(([only]) => new WeakRef(only));
    await setImmediate();
    gc();
    console.log(row.deref());`;
  expect(await node('--expose-gc', write('collected.mjs', text))).toBe('undefined');
});

it('lets the process end after aborts while threads start and while they are busy', async () => {
  const text = `import { range } from 'quern';
    const endless = range(0, 4).parallel({ workers: 2 }).map((n) => { for (;;) n++; });
    for (const ms of [5, 700]) {
      await endless.options({ signal: AbortSignal.timeout(ms) }).sum().catch((error) => console.log(error.name));
    }`;
  expect(await node(write('aborted.mjs', text))).toBe('TimeoutError\nTimeoutError');
});

it('lets the process end with a query that was left half read', async () => {
  const text = `import { range } from 'quern';
    const rows = range(0, Infinity).parallel({ workers: 2 }).map((n) => n + 1)[Symbol.asyncIterator]();
    console.log((await rows.next()).value);`;
  expect(await node(write('half.mjs', text))).toBe('1');
});

it.each([
  ['throws', "throw new Error('no threads here')", 'no threads here'],
  ['exits', 'process.exit(3)', 'exited with code: 3'],
])('rejects when a preloaded module %s on each new thread', async (_name, statement, reason) => {
  const preload = write('preload.cjs', `if (!require('node:worker_threads').isMainThread) ${statement};`);
  const printed = await node('--require', `./${preload}`, write('app.mjs', AS_MODULE));
  expect(printed).toMatch(new RegExp(`^WORKER_FAILED .*${reason}`));
});

it('works from TypeScript under tsx, with an imported TypeScript module', async () => {
  write('factor.mts', 'export const factor: number = 10;');
  write('work.mts', "import { factor } from './factor.mjs';\nexport const scale = (n: number): number => n * factor;");
  const text = `import { imported, range } from 'quern';
    const scale = imported<(n: number) => number>(new URL('./work.mts', import.meta.url), 'scale');
    const query = range(0, 4).parallel({ workers: 2 }).map((n: number) => {
      const twice = (m: number) => 2 * m;
      return twice(n);
    });
    console.log(await query.map(scale).sum());`;
  expect(await node('node_modules/tsx/dist/cli.mjs', write('app.mts', text))).toBe('120');

  write('work.ts', 'export const negate = (n: number): number => -n;');
  const asCommonJs = `import { imported, range } from 'quern';
    range(0, 4).parallel({ workers: 2 }).map(imported(\`\${__dirname}/work.ts\`, 'negate')).sum()${REPORT};`;
  expect(await node('node_modules/tsx/dist/cli.mjs', write('app.ts', asCommonJs))).toBe('-6');

  const onTables = `import { from } from 'quern';
    import { table } from 'quern/table';
    const sales = table([{ n: 2 }, { n: 3 }], { shared: true });
    from(sales).parallel({ workers: 2 }).semiJoin(sales, { on: { n: 'n' } }).sum('n')${REPORT};`;
  expect(await node('node_modules/tsx/dist/cli.mjs', write('tables.ts', onTables))).toBe('5');
});

it("works with Istanbul's counters in a callback", async () => {
  const counted = createInstrumenter({ esModules: true }).instrumentSync(AS_MODULE, 'counted.mjs');
  expect(await node(write('counted.mjs', counted))).toBe('40425');
});

it('says so where code may not be generated, and still runs names and conditions', async () => {
  const flag = '--disallow-code-generation-from-strings';
  expect(await node(flag, write('app.mjs', AS_MODULE))).toMatch(
    /^NOT_TRANSFERABLE .*forbids generating code.*imported/,
  );
  const text = `import { of } from 'quern';\nof({ a: 1 }, { a: 5 }).parallel().where('a', '>', 2).sum('a')${REPORT};`;
  expect(await node(flag, write('names.mjs', text))).toBe('5');
});

const bundle = (contents, options) =>
  build({ stdin: { contents, resolveDir: app }, bundle: true, format: 'esm', metafile: true, ...options });

it('leaves threads out of a browser bundle, where parallel() asks for Node', async () => {
  const text = `import * as quern from 'quern';
    globalThis.quern = quern;
    try { quern.range(0, 1).parallel(); } catch (error) { console.log(error.code); }`;
  const { metafile } = await bundle(text, { platform: 'browser', outfile: join(app, 'browser.mjs') });
  const files = Object.keys(metafile.inputs).filter((path) => /backends\/threads\/|^node:/.test(path));
  expect(files.map((path) => path.split('/').at(-1)).sort()).toEqual(['needs-node.js']);
  expect(await node('browser.mjs')).toBe('NEEDS_NODE');
});

it('can be bundled for a server, where parallel() asks to be left out of the bundle', async () => {
  await bundle(AS_MODULE, { platform: 'node', outfile: join(app, 'server.mjs') });
  expect(await node('server.mjs')).toMatch(/^WORKER_FAILED .*--external:quern/);
});
