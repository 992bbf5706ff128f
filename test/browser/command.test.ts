import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** In a process group of its own, so that npm and the server that it starts can be ended together. */
function startPlayground(port: string) {
  return spawn('npm', ['run', '--silent', 'playground'], {
    cwd: root,
    env: { ...process.env, PORT: port },
    detached: true,
  });
}

let server: ReturnType<typeof startPlayground>;
let url: URL;

beforeAll(async () => {
  server = startPlayground('0');
  const said = await Promise.race([once(server.stdout, 'data'), text(server.stderr)]);
  const [address] = /http:\S+/.exec(String(said)) ?? [];
  if (address === undefined) throw new Error(`The playground did not start: ${said}`);
  url = new URL(address);
});

afterAll(() => {
  if (server.pid !== undefined && server.exitCode === null) process.kill(-server.pid);
});

test('npm run playground serves the page, and prints the loopback address that it is bound to', async () => {
  expect(url.hostname).toBe('127.0.0.1');
  expect(await (await fetch(url)).text()).toBe(readFileSync(`${root}examples/playground/page/index.html`, 'utf8'));
});

test.each(['/package.json', '/serve.ts', '/page/main.ts', '/constructor'])('%s is not served', async (path) => {
  expect((await fetch(new URL(path, url))).status).toBe(404);
});

test('files can only be read', async () => {
  expect((await fetch(url, { method: 'POST' })).status).toBe(405);
});

test.each([
  ['is in use', () => url.port, /^Port \d+ is in use/],
  ['is no number', () => 'eighty', /^PORT must be a whole number/],
])('a port that %s is refused in one line', async (_, port, message) => {
  const refused = startPlayground(port());
  const [said, [status]] = await Promise.all([text(refused.stderr), once(refused, 'exit')]);
  expect(said).toMatch(message);
  expect(status).toBe(1);
});
