import { setTimeout as sleep } from 'node:timers/promises';
import { bind, from, iterate, range } from 'quern';
import { expect, it, vi } from 'vitest';
import { errorOf, expectNextQueryToWork, PATIENT, sharedCounter, TWO, untilError, work } from './support.js';

async function expectToStop(beats) {
  await vi.waitFor(async () => {
    const before = Atomics.load(beats, 0);
    await sleep(150);
    expect(Atomics.load(beats, 0)).toBe(before);
  }, PATIENT);
  await expectNextQueryToWork();
}

it('ends on endless sources', async () => {
  for (const numbers of [range(0, Number.POSITIVE_INFINITY), iterate(0, (n) => n + 1)]) {
    const rare = numbers.parallel(TWO).filter((n) => n % 5000 === 4999);
    expect(await rare.limit(2).toArray()).toEqual([4999, 9999]);
    expect(await rare.takeWhile((n) => n < 10_000).toArray()).toEqual([4999, 9999]);
    expect(await rare.some((n) => n > 20_000)).toBe(true);
  }
});

it('ends inside an endless flatMap, however few rows come of it', async () => {
  const endless = range(0, 3)
    .parallel(TWO)
    .flatMap(function* (n) {
      for (let next = n * 10; ; next++) yield next;
    });
  expect(await endless.local().skip(69_999).limit(3).toArray()).toEqual([69_999, 70_000, 70_001]);
  expect(
    await endless
      .filter((n) => n < 2)
      .local()
      .limit(2)
      .toArray(),
  ).toEqual([0, 1]);
});

it('ends though reading ahead finds no further row in an endless source', async () => {
  const firstThree = iterate(0, (n) => n + 1)
    .skip(1)
    .where([], '<', 4)
    .indexed();
  expect(
    await firstThree
      .parallel(TWO)
      .map(([at, n]) => at * n)
      .local()
      .limit(3)
      .toArray(),
  ).toEqual([0, 2, 6]);
});

it('stops a busy worker once it has its answer', async () => {
  const beats = sharedCounter();
  expect(
    await range(0, 100)
      .parallel(TWO)
      .map(bind({ beats }, work('spin')))
      .find((n) => n === 0),
  ).toBe(0);
  await expectToStop(beats);
});

it('stops busy workers on an abort, also in a fold', async () => {
  const beats = sharedCounter();
  const controller = new AbortController();
  const query = range(1, 100)
    .parallel(TWO)
    .map(bind({ beats }, work('spin')))
    .options({ signal: controller.signal });
  const total = query.sum();
  await vi.waitFor(() => expect(Atomics.load(beats, 0)).not.toBe(0), PATIENT);
  controller.abort('enough');
  await expect(total).rejects.toBe('enough');
  await expectToStop(beats);
});

it('reads a bounded way ahead of a consumer that waits, and closes the source once', async () => {
  let pulled = 0;
  let closes = 0;
  function* numbers() {
    try {
      for (;;) yield pulled++;
    } finally {
      closes++;
    }
  }
  for await (const n of from(numbers)
    .parallel(TWO)
    .map((n) => n)) {
    if (n < 100_000) continue;
    await sleep(200);
    break;
  }
  expect(pulled).toBeLessThan(100_000 + 9 * 8192);
  expect(closes).toBe(1);
});

it('does not hold rows back for a source that has gone silent', async () => {
  async function* feed() {
    yield* range(0, 100);
    await new Promise(() => {});
  }
  expect(
    await from(feed)
      .parallel(TWO)
      .map((n) => n + 1)
      .find((n) => n === 100),
  ).toBe(100);
});

it("gives the rows before the earliest error, and that row's error", async () => {
  const query = range(0, 50_000)
    .parallel(TWO)
    .map((n) => {
      if (n >= 20_000) throw new RangeError(`row ${n}`);
      return n;
    });
  const { rows, error } = await untilError(query);
  expect(rows).toEqual(range(0, 20_000).toArray());
  expect(error).toEqual(new RangeError('row 20000'));
  await expect(query.sum()).rejects.toThrow('row 20000');
  expect(await query.local().limit(20_000).count()).toBe(20_000);
});

it("passes a source's error on as it is, and only if its row is needed", async () => {
  const broken = new Error('broken');
  function* numbers() {
    yield* range(0, 100);
    throw broken;
  }
  const query = from(numbers)
    .parallel(TWO)
    .filter((n) => n >= 0);
  expect(await errorOf(query)).toBe(broken);
  expect(await query.limit(100).count()).toBe(100);
});

it("keeps an error's name, message, class, cause and fields", async () => {
  const error = await errorOf(range(7, 9).parallel(TWO).map(work('throwCustom')));
  expect(error).toBeInstanceOf(RangeError);
  expect(error).toMatchObject({
    name: 'OutOfStock',
    message: 'item 7',
    item: { id: 7 },
    cause: new TypeError('the cause'),
  });
  expect(error.stack).toContain('work.mjs');

  const thrown = from([1])
    .parallel(TWO)
    .map((n) => {
      throw { status: n };
    });
  expect(await errorOf(thrown)).toEqual({ status: 1 });
});
