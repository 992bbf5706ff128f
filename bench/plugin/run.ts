// npm run bench:plugin: what the plugin adds to the time of `vite build`, and to the size of its output.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { printTable, printTarget, showRatio, showTime } from '../report.js';
import { median, timeOf } from '../timing.js';
import { projectFiles } from './project.js';

const ROUNDS = 7;
const project = fileURLToPath(new URL('../..', import.meta.url));
const app = mkdtempSync(join(tmpdir(), 'quern-bench-'));

const QUERN = "(await import('quern/plugin')).default.vite()";
const TO_LITE =
  "{ name: 'lite', config: () => ({ resolve: { alias: [{ find: /^quern$/, replacement: 'quern/lite' }] } }) }";

/** Vite's own work is native, so even calling a plugin for each file shows. */
const BUILDS = [
  { name: 'none', title: 'no plugin', plugin: '' },
  { name: 'idle', title: 'a plugin that does nothing', plugin: "{ name: 'idle', enforce: 'post', transform() {} }" },
  { name: 'quern', title: "Quern's plugin", plugin: QUERN },
  { name: 'lite', title: 'on quern/lite, no plugin', plugin: TO_LITE },
  { name: 'lite-quern', title: "on quern/lite, Quern's plugin", plugin: `${TO_LITE}, ${QUERN}` },
];

const configOf = (name: string, plugin: string) => `
  export default {
    plugins: [${plugin}],
    build: {
      outDir: '${name}',
      rolldownOptions: { input: 'main.ts', external: /^react/, preserveEntrySignatures: 'strict', output: { entryFileNames: 'main.js' } },
    },
  };`;

function write(path: string, text: string): void {
  mkdirSync(dirname(join(app, path)), { recursive: true });
  writeFileSync(join(app, path), text);
}

function build(name: string): void {
  const command = [join(project, 'node_modules/vite/bin/vite.js'), 'build', '--config', `${name}.mjs`];
  execFileSync(process.execPath, [...command, '--logLevel', 'error'], { cwd: app, stdio: 'inherit' });
}

try {
  const files = Object.entries(projectFiles());
  for (const [path, text] of files) write(path, text);
  mkdirSync(join(app, 'node_modules'));
  symlinkSync(project, join(app, 'node_modules/quern'), 'junction');

  const builds = BUILDS.map((each) => ({ ...each, times: [] as number[] }));
  for (const { name, plugin } of builds) write(`${name}.mjs`, configOf(name, plugin));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, times } of builds) times.push(await timeOf(() => build(name)));
  }

  const kilobytes = (bytes: Buffer) => `${showRatio(bytes.length / 1000)} kB`;
  const rows = builds.map(({ name, title, times }) => {
    const output = readFileSync(join(app, name, 'main.js'));
    const marks = output.toString().match(/source\\?":/g)?.length ?? 0;
    return [title, showTime(median(times)), String(marks), kilobytes(output), kilobytes(gzipSync(output))];
  });
  console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}`);
  printTable(`vite build, ${files.length} files`, ['build', 'time', 'marks', 'minified', 'gzipped'], rows);
  printTarget('time with the plugin', median(builds[2].times) / median(builds[0].times), 'at most', 1.2);
  printTarget('the same on quern/lite', median(builds[4].times) / median(builds[3].times), 'at most', 1.2);
} finally {
  rmSync(app, { recursive: true });
}
