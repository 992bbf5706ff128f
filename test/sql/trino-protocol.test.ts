import { once } from 'node:events';
import { createServer } from 'node:http';
import { trino } from 'quern/sql';
import { expect, it, onTestFinished, vi } from 'vitest';

const FINISHED = { stats: { state: 'FINISHED' } };
const TYPES = { data: [['bigint']], ...FINISHED };

/** A server that gives these answers in turn, for what a healthy cluster does not do. A number is an HTTP status. */
async function scripted(answers, auth?) {
  const requests: { method?: string; url?: string; authorization?: string }[] = [];
  const server = createServer((request, response) => {
    requests.push({ method: request.method, url: request.url, authorization: request.headers.authorization });
    const answer = answers.shift() ?? 204;
    const page = typeof answer === 'function' ? answer(url) : answer;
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
