import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';

const project = fileURLToPath(new URL('../..', import.meta.url));

/** A folder may import from its own layer and from those after it. */
const LAYERS = [
  ['src/index.ts', 'src/lite.ts', 'src/node', 'src/files', 'src/table', 'src/sql', 'src/plugin'],
  ['src/query'],
  ['src/backends'],
  ['src/operators'],
  ['src/collectors'],
  ['src/expressions', 'src/feeds', 'src/closures'],
  ['src/columns'],
  ['src/values'],
  ['src/errors.ts'],
  ['planner'],
];

const layerOf = (file) => LAYERS.findIndex((layer) => layer.some((start) => file.startsWith(start)));

const imports = ['src', 'planner'].flatMap((folder) =>
  readdirSync(join(project, folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => {
      const path = join(project, folder, name);
      const inProject = (absolute) => relative(project, absolute).split(sep).join('/');
      return [...readFileSync(path, 'utf8').matchAll(/(?:from |import\()'(\.[^']+)\.js'/g)].map(([, target]) => ({
        from: inProject(path),
        to: inProject(join(dirname(path), `${target}.ts`)),
      }));
    }),
);

it('gives every source file a layer', () => {
  expect(imports.length).toBeGreaterThan(100);
  expect(imports.filter(({ from, to }) => layerOf(from) < 0 || layerOf(to) < 0)).toEqual([]);
});

it('imports one way only, so that the planner knows nothing of src', () => {
  expect(imports.filter(({ from, to }) => layerOf(to) < layerOf(from))).toEqual([]);
});

/**
 * The one import that may close a circle, and only of types. A `Query` has the methods of `RecordSteps`, and each of
 * those returns a `Query`. They are one recursive type, kept in two files for its length.
 */
const RECURSIVE_TYPE = { from: 'src/query/types/record-steps.ts', to: 'src/query/types/query.ts' };

/** Lists a path for each import that leads back to a file on the way to it. Imports of types count too. */
function circlesIn(edges) {
  const circles = [];
  const finished = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) {
      circles.push([...path.slice(path.indexOf(file)), file].join(' -> '));
    } else if (!finished.has(file)) {
      for (const { to } of edges.filter(({ from }) => from === file)) visit(to, [...path, file]);
      finished.add(file);
    }
  };
  for (const { from } of edges) visit(from, []);
  return circles;
}

it('has no circle of imports, apart from the recursive type of a query', () => {
  const others = imports.filter(({ from, to }) => from !== RECURSIVE_TYPE.from || to !== RECURSIVE_TYPE.to);
  expect(circlesIn(others)).toEqual([]);
  expect(circlesIn(imports)).toEqual([expect.stringContaining(RECURSIVE_TYPE.from)]);
});
