import { once } from 'node:events';
import { createServer } from 'node:http';
import { trino } from 'quern/sql';
import { expect, it, onTestFinished, vi } from 'vitest';

const FINISHED = { stats: { state: 'FINISHED' } };
const TYPES = { data: [['bigint']], ...FINISHED };

/** A server that gives these answers in turn, for what a healthy cluster does not do. A number is an HTTP status, and a function may answer by itself. */
async function scripted(answers, auth?) {
  const requests: { method?: string; url?: string; authorization?: string }[] = [];
  const server = createServer((request, response) => {
    requests.push({ method: request.method, url: request.url, authorization: request.headers.authorization });
    const answer = answers.shift() ?? 204;
    const page = typeof answer === 'function' ? answer(url, response) : answer;
    if (page === undefined) return;
    if (typeof page === 'number') response.writeHead(page).end('no');
    else response.end(JSON.stringify(page));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  const db = trino({ server: url, catalog: 'memory', schema: 'default', user: 'zoe', auth });
  return { numbers: db.table('numbers', { n: 'number' }).map('n'), requests };
}

const page = (n) => (url) => ({ data: [[n]], nextUri: `${url}/page/${n + 1}` });

it('asks again while the server is busy', async () => {
  const { numbers } = await scripted([503, TYPES, page(1), 502, 429, { data: [[2]], ...FINISHED }]);
  expect(await numbers.toArray()).toEqual([1, 2]);
});

const dropped = (_, response) => void response.destroy();
const cutShort = (_, response) => void response.write('{"data": [[', () => response.destroy());

it('asks for a page again when its socket drops', async () => {
  const { numbers, requests } = await scripted([TYPES, page(1), dropped, cutShort, { data: [[2]], ...FINISHED }]);
  expect(await numbers.toArray()).toEqual([1, 2]);
  expect(requests.slice(2).map(({ url }) => url)).toEqual(['/page/2', '/page/2', '/page/2']);
});

it('does not post a statement twice', async () => {
  const { numbers, requests } = await scripted([TYPES, dropped]);
  await expect(numbers.toArray()).rejects.toThrow(/Cannot reach/);
  expect(requests).toHaveLength(2);
});

const busyFor = (value) => (_, response) => void response.writeHead(429, { 'Retry-After': value }).end('busy');

it.each([
  ['seconds', () => '77'],
  ['a date', () => new Date(Date.now() + 78_000).toUTCString()],
])('waits as long as Retry-After says, in %s', async (_, value) => {
  const { numbers } = await scripted([TYPES, page(1), busyFor(value()), { data: [[2]], ...FINISHED }]);
  const realTimeout = setTimeout;
  let waits = 0;
  const timers = vi.spyOn(globalThis, 'setTimeout').mockImplementation((callback, ms, ...args) => {
    const isTheWait = ms > 60_000 && ms <= 78_000;
    if (isTheWait) waits++;
    return realTimeout(callback, isTheWait ? 0 : ms, ...args);
  });
  onTestFinished(() => timers.mockRestore());
  expect(await numbers.toArray()).toEqual([1, 2]);
  expect(waits).toBe(1);
});

it('fails rather than wait an hour', async () => {
  const { numbers } = await scripted([TYPES, busyFor('3600')]);
  await expect(numbers.toArray()).rejects.toThrow(/answered 429/);
});

// No query runs here, so nothing is sent to any of these.
it.each([
  ['http://trino.invalid:8080', { password: 'hush' }, 1],
  ['http://127.0.0.1.invalid', { token: 'hush' }, 1],
  ['http://trino.invalid', undefined, 0],
  ['https://trino.invalid', { password: 'hush' }, 0],
  ['http://localhost:8080', { password: 'hush' }, 0],
  ['http://[::1]:8080', { password: 'hush' }, 0],
])('warns only of a secret that would leave this machine unencrypted: %s, %o', (server, auth, count) => {
  const warnings = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warnings.mockRestore());
  trino({ server, catalog: 'memory', schema: 'default', user: 'zoe', auth });
  expect(warnings.mock.calls.map(([, { code }]) => code)).toEqual(Array(count).fill('QUERN_INSECURE_AUTH'));
  expect(JSON.stringify(warnings.mock.calls)).not.toContain('hush');
});

it('cancels on an abort without sitting out the wait before it asks again', async () => {
  const { numbers, requests } = await scripted([TYPES, page(1), 503]);
  const controller = new AbortController();
  const realTimeout = setTimeout;
  // The first retry's timer is never due, and the abort comes while it runs.
  const timers = vi.spyOn(globalThis, 'setTimeout').mockImplementation((callback, ms, ...args) => {
    if (ms !== 50 || requests.length < 3) return realTimeout(callback, ms, ...args);
    return realTimeout(() => controller.abort('enough'));
  });
  onTestFinished(() => timers.mockRestore());
  await expect(numbers.options({ signal: controller.signal }).toArray()).rejects.toBe('enough');
  timers.mockRestore();
  await expect.poll(() => requests.at(-1), { timeout: 10_000 }).toMatchObject({ method: 'DELETE', url: '/page/2' });
});

it.each([
  [{ password: 'pä:ss' }, `Basic ${Buffer.from('zoe:pä:ss').toString('base64')}`],
  [{ token: 'abc' }, 'Bearer abc'],
])('sends %o with each request, and cancels on an early exit', async (auth, authorization) => {
  const { numbers, requests } = await scripted([TYPES, page(1)], auth);
  expect(await numbers.local().first()).toBe(1);
  expect(requests.slice(1)).toEqual([
    { method: 'POST', url: '/v1/statement', authorization },
    { method: 'DELETE', url: '/page/2', authorization },
  ]);
});

it.each([
  ['an HTTP error', 401, /answered 401/],
  ["the query's error", { error: { message: 'Worker lost' } }, /Worker lost/],
  ['a last page that does not say that the query finished', { stats: { state: 'RUNNING' } }, /state RUNNING/],
])('does not take %s for the end of the rows', async (_, last, message) => {
  const { numbers } = await scripted([TYPES, page(1), last]);
  await expect(numbers.toArray()).rejects.toMatchObject({
    code: 'DATABASE_ERROR',
    message: expect.stringMatching(message),
  });
});
