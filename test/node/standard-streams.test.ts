import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { freshPath, save } from './files.js';

const cwd = fileURLToPath(new URL('../..', import.meta.url));
const IMPORTS = "import { range } from 'quern'; import { csv, lines, writeCsv, writeLines } from 'quern/node';";
const argumentsFor = (program) => ['--input-type=module', '-e', IMPORTS + program];
const run = (program, options) =>
  execFileSync(process.execPath, argumentsFor(program), { cwd, encoding: 'utf8', ...options });

/** Starts a program whose input stays open. */
function start(program) {
  const child = spawn(process.execPath, argumentsFor(program), { cwd, timeout: 20_000 });
  return { child, exited: once(child, 'exit').then(([code]) => code) };
}

describe.skipIf(process.platform === 'win32')('/dev/stdin and /dev/stdout', { timeout: 30_000 }, () => {
  test('work in a child of Node, where they are sockets', () => {
    const input = `id,name\n${'1,Zoë\n'.repeat(50_000)}`;
    expect(run("await writeCsv(csv('/dev/stdin'), '/dev/stdout');", { input })).toBe(input);
  });

  test('keep their place among what the program prints, as for node report.js > out', () => {
    const path = freshPath();
    const descriptor = openSync(path, 'w');
    const program = "console.log('start'); await writeLines(range(0, 3), '/dev/stdout'); console.log('end');";
    run(program, { stdio: ['ignore', descriptor, 'inherit'] });
    closeSync(descriptor);
    expect(readFileSync(path, 'utf8')).toBe('start\n0\n1\n2\nend\n');
  });

  test('refuse a second run over a pipe, but not over a file', () => {
    const twice = `const rows = lines('/dev/stdin');
      console.log(\`\${await rows.count()} \${await rows.count().catch((error) => error.code)}\`);`;
    expect(run(twice, { input: 'a\nb\n' })).toBe('2 FILE_ACCESS\n');
    const descriptor = openSync(save('a\nb\n'), 'r');
    expect(run(twice, { stdio: [descriptor, 'pipe', 'inherit'] })).toBe('2 2\n');
    closeSync(descriptor);
  });

  test.each([
    ['a limit', 'limit(1).toArray()', 'first\n'],
    [
      'an abort',
      'options({ signal: AbortSignal.timeout(100) }).count().catch((error) => error.name)',
      'TimeoutError\n',
    ],
  ])('let the process end after %s, while the input is silent', async (_, ending, printed) => {
    const { child, exited } = start(`console.log(String(await lines('/dev/stdin').${ending}));`);
    child.stdin.write('first\n');
    expect(await Promise.all([text(child.stdout), exited])).toEqual([printed, 0]);
  });

  test('reject when the reader of the output has gone, as for node report.js | head', async () => {
    const { child, exited } = start(
      "await writeLines(range(0, Infinity), '/dev/stdout').catch((error) => console.error(error.code));",
    );
    child.stdout.destroy();
    expect(await Promise.all([text(child.stderr), exited])).toEqual(['FILE_ACCESS\n', 0]);
  });
});
