import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { project, runTool, USER_COMPILER_OPTIONS } from './commands.js';

const read = (path) => readFileSync(join(project, path), 'utf8');
const pages = ['README.md', ...readdirSync(join(project, 'docs')).map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);

const SAMPLE = /^```ts\n(.*?)^```\n(?:\s*^```text\n(.*?)^```$)?/gms;
const samples = pages.flatMap((page) =>
  Array.from(read(page).matchAll(SAMPLE), ([, code, output], position) => ({
    name: `${page.replace(/\W/g, '-')}-${position + 1}.ts`,
    code,
    output,
  })),
);

// Inside the project, so that the samples find the built package by its name.
const folder = join(project, '.cache/doc-samples');

describe('the samples', () => {
  beforeAll(() => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    for (const { name, code } of samples) writeFileSync(join(folder, name), code);
    const compilerOptions = { ...USER_COMPILER_OPTIONS, types: ['node'], skipLibCheck: true };
    const include = ['*.ts', '../../examples/*.ts'];
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, include }));
  });

  it('type-check, and so do the examples', async () => {
    expect(samples.length).toBeGreaterThan(10);
    expect(await runTool('tsc', ['--project', folder])).toBe('');
  });

  it.each(samples.filter(({ output }) => output))('$name prints what its page shows', async ({ name, output }) => {
    expect(await runTool('tsx', [name], folder)).toBe(output);
  });
});

it('links only to files that exist', () => {
  const broken = pages.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\((?!https?:|#)([^)#\s]+\.\w+)[^)]*\)/g), ([, target]) =>
      join(dirname(page), target),
    ).filter((path) => !existsSync(join(project, path))),
  );
  expect(broken).toEqual([]);
});

it('lists every error code', () => {
  const codes = Array.from(read('src/errors.ts').matchAll(/\| '(\w+)'/g), ([, code]) => code);
  const documented = Array.from(read('docs/errors.md').matchAll(/^\| `([A-Z_]+)`/gm), ([, code]) => code);
  expect(documented).toEqual(codes);
});

it('lists every rule', async () => {
  const { DEFAULT_BATCHES } = await import('../../planner/optimize.js');
  const documented = Array.from(read('docs/planner.md').matchAll(/^\| `(\w+-[\w-]+)` +\|/gm), ([, name]) => name);
  expect(documented.sort()).toEqual([...new Set(DEFAULT_BATCHES.flat().map(({ name }) => name))].sort());
});
