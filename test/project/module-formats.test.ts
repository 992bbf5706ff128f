// The packed package in the tools that load it in their own ways. The application is in ./app.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { nodeFileTrace } from '@vercel/nft';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import webpack from 'webpack';
import { project, run } from './commands.js';

const app = mkdtempSync(join(tmpdir(), 'quern-formats-'));
const installed = join(app, 'node_modules/quern');
const SUMS = '9900,9900\n';

const node = (...args) => run(process.execPath, args, app);

function link(name, target = name, folder = app) {
  mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true });
  symlinkSync(join(project, 'node_modules', target), join(folder, 'node_modules', name), 'junction');
}

function linkDependencies(folder) {
  const { dependencies } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) link(name, name, folder);
}

beforeAll(async () => {
  cpSync(join(project, 'test/project/app'), app, { recursive: true });
  writeFileSync(join(app, 'package.json'), '{ "name": "app" }');
  const packed = await run('npm', ['pack', '--ignore-scripts', '--pack-destination', app]);
  await run('tar', ['-xzf', packed.trim().split('\n').at(-1)], app);
  mkdirSync(dirname(installed));
  renameSync(join(app, 'package'), installed);
  linkDependencies(app);
});

afterAll(() => rmSync(app, { recursive: true, force: true }));

describe('Node', () => {
  it('has one Quern for import and require', async () => {
    expect(await node('main.mjs')).toBe(SUMS);
  });

  it('has one, the CommonJS build, where it cannot require ES modules', async () => {
    expect(await node('--no-experimental-require-module', 'main.mjs')).toBe(SUMS);
  });
});

describe('a deployment of only the files that a tracer finds', () => {
  it.each([
    ['import', 'deployed.mjs', "import { jsonLines } from 'quern/node';"],
    ['require', 'deployed.cjs', "const { jsonLines } = require('quern/node');"],
  ])('loads with %s, and reads a file on threads', async (_, entry, loading) => {
    const query = "jsonLines(process.argv[2]).parallel({ workers: 2 }).sum('n')";
    writeFileSync(join(app, entry), `${loading} ${query}.then((total) => console.log(String(total)));`);
    const { fileList } = await nodeFileTrace([join(app, entry)], { base: app });

    const deployed = mkdtempSync(join(tmpdir(), 'quern-deployed-'));
    onTestFinished(() => rmSync(deployed, { recursive: true }));
    for (const file of fileList) cpSync(join(app, file), join(deployed, file));
    // The dependencies are links that lead out of the application, where the tracer does not follow.
    linkDependencies(deployed);
    writeFileSync(join(deployed, 'rows.jsonl'), '{ "n": 2 }\n'.repeat(1000));
    expect(await run(process.execPath, [entry, 'rows.jsonl'], deployed)).toBe('2000\n');
  });
});

describe('Jest', () => {
  beforeAll(() => {
    // ts-jest cannot use TypeScript 7. As a copy, it finds the application's compiler, which is the one that tsd brings.
    cpSync(join(project, 'node_modules/ts-jest'), join(app, 'node_modules/ts-jest'), { recursive: true });
    link('typescript', '@tsd/typescript');
    link('@jest/globals');
    link('@types/node');
    const compilerOptions = {
      strict: true,
      target: 'es2022',
      module: 'commonjs',
      esModuleInterop: true,
      skipLibCheck: true,
    };
    writeFileSync(join(app, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  });

  async function jest(config, ...nodeOptions) {
    const command = [join(project, 'node_modules/jest/bin/jest.js'), '--json', '--runInBand', '--no-watchman'];
    const settings = JSON.stringify({ ...config, cacheDirectory: join(app, 'node_modules/.cache') });
    const variables = { NODE_PATH: join(project, 'node_modules') };
    return JSON.parse(await run(process.execPath, [...nodeOptions, ...command, '--config', settings], app, variables));
  }

  it("runs TypeScript tests under ts-jest's default preset", async () => {
    const report = await jest({ preset: 'ts-jest', testMatch: ['**/realm.spec.ts'] });
    expect(report).toMatchObject({ success: true, numPassedTests: 10 });
  });

  it('has one Quern for import and require', async () => {
    const report = await jest({ transform: {}, testMatch: ['**/both.spec.mjs'] }, '--experimental-vm-modules');
    expect(report).toMatchObject({ success: true, numPassedTests: 1 });
  });
});

describe('a bundle for a server', () => {
  async function withWebpack(filename, settings) {
    const stats = await promisify(webpack)({
      mode: 'production',
      target: 'node',
      context: app,
      entry: './main.mjs',
      output: { path: join(app, 'out'), filename },
      optimization: { minimize: false },
      ...settings,
    });
    const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
    expect([...errors, ...warnings].map(({ message }) => message)).toEqual([]);
    return join('out', filename);
  }

  it('has no warnings from webpack, and runs threads while Quern stays where it was installed', async () => {
    const bundle = await withWebpack('bundled.js');
    expect(await node(bundle)).toBe(SUMS);

    renameSync(installed, `${installed}-moved`);
    try {
      expect(await node(bundle)).toMatch(/^WORKER_FAILED .*serverExternalPackages.*externals.*quern\/dist/);
    } finally {
      renameSync(`${installed}-moved`, installed);
    }
  });

  it('runs threads where webpack leaves Quern out', async () => {
    const bundle = await withWebpack('external.js', { externals: [/^quern(\/.*)?$/], externalsType: 'commonjs' });
    expect(await node(bundle)).toBe(SUMS);
  });

  it.each([
    ['with', undefined],
    ['without', []],
  ])('has one Quern from esbuild, %s the module condition', async (_, conditions) => {
    const options = { bundle: true, platform: 'node', logLevel: 'silent', conditions };
    await build({ ...options, entryPoints: [join(app, 'main.mjs')], outfile: join(app, 'out/esbuild.js') });
    expect(await node('out/esbuild.js')).toMatch(/^WORKER_FAILED .*--external:quern/);
  });
});
