// The build. Node takes four times as long to import a few hundred modules as a few chunks. tsc writes the types.
const ENTRIES = [
  'src/index',
  'src/node/index',
  'src/sql/index',
  'src/plugin/index',
  'src/plugin/register',
  // What `register` gives Node by URL.
  'src/plugin/node-hooks',
  // The two targets of the `#threads` import.
  'src/backends/threads/engine',
  'src/backends/threads/needs-node',
  // What workers load by URL.
  'src/backends/threads/worker/main',
  'src/node/line-spans',
];

export default {
  input: Object.fromEntries(ENTRIES.map((entry) => [entry, `${entry}.ts`])),
  external: /^(?!\.|\/|[A-Z]:|src\/)/,
  platform: 'neutral',
  output: { dir: 'dist', cleanDir: true, chunkFileNames: 'src/chunks/[name]-[hash].js', comments: false },
};
