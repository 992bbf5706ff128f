import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from './chromium.js';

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

test('npm run playground:build gives a folder that works at any path of a plain host, and stays on that host', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'quern-playground-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  await promisify(execFile)('npm', ['run', 'playground:build', '--', join(folder, 'some/where')], { cwd: root });

  const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
  const host = createServer(async (request, response) => {
    const path = String(request.url).replace(/\/$/, '/index.html');
    const body = await readFile(join(folder, path)).catch(() => undefined);
    response.writeHead(body ? 200 : 404, { 'content-type': types[extname(path)] ?? 'text/plain' }).end(body);
  });
  // It would let any page read it, so only the playground's own policy can stand in the way.
  const other = createServer((_, response) => response.writeHead(200, { 'access-control-allow-origin': '*' }).end());
  const [hostUrl, otherUrl] = await Promise.all(
    [host, other].map(async (server) => {
      await once(server.listen(0, '127.0.0.1'), 'listening');
      onTestFinished(() => server.close().closeAllConnections());
      return `http://127.0.0.1:${server.address().port}`;
    }),
  );
  const browser = await launchChromium();
  onTestFinished(() => browser.close());

  const page = await browser.newPage();
  await page.goto(`${hostUrl}/some/where/`);
  await expect.poll(() => page.innerText('#rows-summary')).toMatch(/^\d+ rows$/);
  await expect.poll(() => page.innerText('#row-type')).toContain('late: number');

  const reach = (url) => `await fetch('${url}').then(() => 'reached', () => 'refused')`;
  await page.fill('.cm-content', `console.log(${reach(hostUrl)}, ${reach(otherUrl)})`);
  await expect.poll(() => page.innerText('#console')).toBe('reached refused');
});
