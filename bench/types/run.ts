// Counts the type instantiations that long chains cost, on both compilers. The counts do not depend on the machine, so
// this also serves as a test: it fails if a chain does not compile or passes its limit.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CHAINS } from './chains.js';

const project = fileURLToPath(new URL('../..', import.meta.url));
const require = createRequire(import.meta.url);

// The compiler that tsd brings has no command of its own.
const older = require('@tsd/typescript');
const newerVersion: string = require('typescript/package.json').version;

const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  module: 'nodenext',
  target: 'es2022',
  types: [],
};

function countWithOlder(folder: string): number {
  const { options } = older.convertCompilerOptionsFromJson(compilerOptions, folder);
  const program = older.createProgram([join(folder, 'chain.mts')], options);
  const [fault] = older.getPreEmitDiagnostics(program);
  if (fault) throw new Error(`${fault.file?.fileName}: ${older.flattenDiagnosticMessageText(fault.messageText, '\n')}`);
  return program.getInstantiationCount();
}

function countWithNewer(folder: string): number {
  const command = [
    join(project, 'node_modules/typescript/bin/tsc'),
    '-p',
    folder,
    '--extendedDiagnostics',
    '--singleThreaded',
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  const count = /Instantiations:\s+(\d+)/.exec(stdout)?.[1];
  if (status !== 0 || count === undefined) throw new Error(stdout + stderr);
  return Number(count);
}

const folder = mkdtempSync(join(tmpdir(), 'quern-types-'));
try {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(project, join(folder, 'node_modules/quern'), 'junction');
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['chain.mts'] }));

  const table: Record<string, object> = {};
  for (const { name, text, limit } of CHAINS) {
    writeFileSync(join(folder, 'chain.mts'), text);
    const counts = {
      [`TypeScript ${older.version}`]: countWithOlder(folder),
      [`TypeScript ${newerVersion}`]: countWithNewer(folder),
    };
    table[name] = { ...counts, ...(limit && { limit }) };
    if (limit !== undefined && Math.max(...Object.values(counts)) > limit) process.exitCode = 1;
  }
  console.table(table);
} finally {
  rmSync(folder, { recursive: true });
}
