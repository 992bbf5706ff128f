// The small files that package.json's `exports` lead to. A query, a collector or an error belongs to the copy of Quern
// that made it, so these see to it that `import` and `require` always give the same copy:
//
// - Node can require ES modules, and most bundlers know the `module` condition. They get the ESM build either way.
// - Other bundlers get it too, since entries/*.cjs sends them there.
// - Jest, and a Node that cannot require ES modules, get the CommonJS build. So does `import`, through entries/*.mjs.
//
// Some deployments, such as Next.js's standalone output, copy only the files that a tracer finds. So the entries also
// name, in functions that nothing calls, the files that a tracer would miss.
import { posix } from 'node:path';

/** The entry points that have a CommonJS build, each with its module. */
export const LIBRARY = {
  quern: 'src/index',
  'quern/lite': 'src/lite',
  'quern/files': 'src/files/index',
  'quern/node': 'src/node/index',
  'quern/sql': 'src/sql/index',
  'quern/table': 'src/table/index',
};

/** These run where a build or a process starts, and what they depend on is only published as ES modules. */
const TOOLS = { 'quern/plugin': 'src/plugin/index', 'quern/register': 'src/plugin/register' };

/** Only bundlers load this, where the plugin has them. */
const TRIMMED = 'src/query/trimmed';

/** Workers load these by a URL that is only known at run time. */
export const WORKER_MODULES = ['src/backends/threads/worker/main', 'src/node/line-spans'];

/** A tracer passes over paths in an array, so each is a statement. */
const hintForTracers = (paths) => `function filesToDeploy() { ${paths.join('; ')}; }`;

const forImport = (name, module, exported) => `import { createRequire } from 'node:module';
import * as esm from '../${module}.js';

// Where \`require\` cannot load the ES modules, as in Jest, this takes its copy, so that there is only one.
const require = createRequire(import.meta.url);
const quern = require.resolve('${name}').endsWith('.cjs') ? require('${name}') : esm;

export const { ${exported.join(', ')} } = quern;

${hintForTracers(WORKER_MODULES.map((worker) => `new URL('../${worker}.js', import.meta.url)`))}
`;

/** A tracer on Node 20 knows neither condition that leads Node to entries/*.mjs, and comes here by the `node` one. */
const forTracer = (file, module) => `export * from '../${module}.js';

${hintForTracers([`new URL('../${file}.mjs', import.meta.url)`])}
`;

const forRequire = (
  module,
) => `// A module has no \`paths\` in a bundle. There, \`import\` gives the ES modules, and so must this.
module.exports = module.paths ? require('../cjs/${module}.cjs') : require('../${module}.js');

${hintForTracers(WORKER_MODULES.map((worker) => `__dirname + '/../${worker}.js'`))}
`;

function toolForRequire(module, exported) {
  const lines = [
    "Object.defineProperty(exports, '__esModule', { value: true });",
    `const tool = require('../${module}.js');`,
    ...exported.map((name) => `exports.${name} = tool.${name};`),
  ];
  return `${lines.join('\n')}\n`;
}

/** There is one set of declarations, the CommonJS one, so that a query has the same type in both kinds of module. */
function declarationsForImport(module, exported) {
  const target = posix.relative(posix.dirname(module), `types/${module}.js`);
  const named = `export * from '${target}';\n`;
  if (!exported.includes('default')) return named;
  return `${named}import cjs = require('${target}');\ndeclare const quern: typeof cjs.default;\nexport default quern;\n`;
}

/** The plugin for the ESM build that writes those files. */
export const entryFiles = {
  name: 'entry-files',
  generateBundle(_options, files) {
    const write = (fileName, source) => this.emitFile({ type: 'asset', fileName, source });
    write('types/package.json', '{ "type": "commonjs" }\n');
    write(`${TRIMMED}.d.ts`, declarationsForImport(TRIMMED, []));
    for (const [name, module] of Object.entries({ ...LIBRARY, ...TOOLS })) {
      const exported = files[`${module}.js`].exports;
      const file = `entries/${posix.basename(name)}`;
      write(`${module}.d.ts`, declarationsForImport(module, exported));
      if (name in TOOLS) {
        write(`${file}.cjs`, toolForRequire(module, exported));
      } else {
        write(`${file}.mjs`, forImport(name, module, exported));
        write(`${file}.traced.mjs`, forTracer(file, module));
        write(`${file}.cjs`, forRequire(module));
      }
    }
  },
};
