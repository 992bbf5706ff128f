import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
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

  it("the README's first gives one answer from an array, a file and a database", async () => {
    writeFileSync(join(folder, 'orders.csv'), 'shop,total\nKiel,25\nBonn,5\nKiel,15\n');
    new Database(join(folder, 'shop.db'))
      .exec(
        "CREATE TABLE orders (shop TEXT, total REAL); INSERT INTO orders VALUES ('Kiel', 25), ('Bonn', 5), ('Kiel', 15)",
      )
      .close();
    expect(await runTool('tsx', [samples[0].name], folder)).toBe("[ { shop: 'Kiel', sales: 40 } ]\n".repeat(3));
  });
});

/** The anchors that GitHub gives to a page's headings. */
function anchorsOf(page) {
  const prose = read(page).replace(/^```.*?^```$/gms, '');
  return Array.from(prose.matchAll(/^#+ (.+)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

const links = pages.flatMap((page) =>
  Array.from(read(page).matchAll(/\]\((?!https?:)([^)#\s]+\.\w+)?(?:#([^)\s]+))?\)/g), ([, file, anchor]) => ({
    page,
    target: file === undefined ? page : join(dirname(page), file),
    anchor,
  })),
);

it('links only to files and headings that exist', () => {
  const leadsSomewhere = ({ target, anchor }) =>
    existsSync(join(project, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
  expect(links.filter((link) => !leadsSomewhere(link))).toEqual([]);
});

it('links to every page from the README', () => {
  const linked = links.filter(({ page }) => page === 'README.md').map(({ target }) => target);
  expect(pages.filter((page) => page !== 'README.md' && !linked.includes(page))).toEqual([]);
});

it("has the same headline figures, in bold, in the README and on the benchmarks' page", () => {
  const figuresOf = (page) => Array.from(read(page).matchAll(/\*\*([\d.]+)\*\*/g), ([, figure]) => figure).sort();
  expect(figuresOf('README.md')).not.toEqual([]);
  expect(figuresOf('README.md')).toEqual(figuresOf('docs/performance.md'));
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
