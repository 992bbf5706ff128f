// The build. Node takes four times as long to import a few hundred modules as a few chunks. tsc writes the types.
import { BUNDLED_IN_COMMONJS, bundledLicenses } from './bundled-packages.js';
import { entryFiles, LIBRARY, WORKER_MODULES } from './entry-files.js';

const ENTRIES = [
  'src/index',
  'src/lite',
  // What the plugin has a file import in place of the sources.
  'src/query/trimmed',
  'src/files/index',
  'src/node/index',
  // As for Arrow below: these keep Parquet in chunks that a bundler drops if it is not used.
  'src/files/parquet/index',
  'src/node/parquet',
  'src/sql/index',
  'src/table/index',
  // These keep the Arrow code in a chunk of its own, which a bundler drops, and flechette with it, if it is not used.
  'src/table/table',
  'src/table/arrow/index',
  'src/plugin/index',
  'src/plugin/register',
  // What `register` gives Node by URL.
  'src/plugin/node-hooks',
  // The two targets of the `#threads` import.
  'src/backends/threads/engine',
  'src/backends/threads/needs-node',
  ...WORKER_MODULES,
];

/**
 * These files and all that they import make one chunk, which would otherwise be a dozen, cut by who shares what. It must
 * reach neither the parser nor `#threads`, which imports the chunk in turn.
 */
const CORE = { name: 'core', test: /src[\\/]query[\\/](exports|starts|methods[\\/](?!concurrency|index).*)\.ts$/ };

/** The values that every bundler knows to be made without an effect. */
function isPlain(node) {
  if (node.type === 'ArrayExpression') return node.elements.every(isPlain);
  if (node.type === 'ObjectExpression') return node.properties.every(isPlain);
  if (node.type === 'ClassExpression')
    return node.body.body.every(
      ({ computed, static: isStatic, type }) => !computed && (!isStatic || type === 'MethodDefinition'),
    );
  if (node.type === 'Property') return !node.computed && isPlain(node.value);
  return ['Literal', 'Identifier', 'ArrowFunctionExpression', 'FunctionExpression'].includes(node.type);
}

/**
 * No module has side effects, as package.json says. But that only lets a bundler drop whole files, and a chunk holds many
 * modules. So this says it again of each top-level value, in the form that bundlers understand.
 */
const pureDeclarations = {
  name: 'pure-declarations',
  generateBundle(_options, files) {
    for (const chunk of Object.values(files)) {
      const declarators = this.parse(chunk.code).body.flatMap((statement) => statement.declarations ?? []);
      for (const { id, init } of declarators.reverse()) {
        if (!init || isPlain(init)) continue;
        const { code } = chunk;
        // Inside a function, a class would no longer get its name from the variable.
        const value = code.slice(init.start, init.end).replace(/^class (?=\{|extends )/, `class ${id.name} `);
        chunk.code = `${code.slice(0, init.start)}/* @__PURE__ */ (() => (${value}))()${code.slice(init.end)}`;
      }
    }
  },
};

/** The build drops comments, and without these a bundler warns of an import that it cannot follow. */
const ignoredImports = {
  name: 'ignored-imports',
  generateBundle(_options, files) {
    for (const chunk of Object.values(files)) {
      chunk.code = chunk.code.replaceAll('import(url)', 'import(/* webpackIgnore: true */ /* @vite-ignore */ url)');
    }
  },
};

const inputOf = (entries) => Object.fromEntries(entries.map((entry) => [entry, `${entry}.ts`]));
const common = { external: /^(?!\.|\/|[A-Z]:|src\/)/, platform: 'neutral' };
const output = { comments: false, codeSplitting: { groups: [CORE] } };

export default [
  {
    ...common,
    input: inputOf(ENTRIES),
    plugins: [pureDeclarations, ignoredImports, entryFiles],
    output: { dir: 'dist', cleanDir: true, chunkFileNames: 'src/chunks/[name]-[hash].js', ...output },
  },
  // The CommonJS build has no worker of its own: its threads load the ESM one.
  {
    ...common,
    input: inputOf([...Object.values(LIBRARY), 'src/backends/threads/engine', 'src/backends/threads/needs-node']),
    platform: 'node',
    external: (id) => common.external.test(id) && !BUNDLED_IN_COMMONJS.test(id),
    plugins: [ignoredImports, bundledLicenses],
    output: {
      dir: 'dist/cjs',
      format: 'cjs',
      entryFileNames: '[name].cjs',
      chunkFileNames: 'src/chunks/[name]-[hash].cjs',
      paths: { '#threads': '#threads-cjs' },
      esModule: true,
      strict: true,
      ...output,
    },
  },
];
