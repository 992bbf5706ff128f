import { from, of, range } from 'quern';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Turns } from '../../src/backends/turns.js';

/** Puts a clock in place that moves only when it is told to. */
function manualClock() {
  const clock = { now: 0, readings: 0 };
  vi.stubGlobal('performance', {
    now() {
      clock.readings++;
      return clock.now;
    },
  });
  return clock;
}

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

describe('Turns', () => {
  it('seldom reads the clock while steps are quick', () => {
    const clock = manualClock();
    const turns = new Turns();
    for (let step = 0; step < 10_000; step++) turns.isDue();
    expect(clock.readings).toBeLessThan(400);
  });

  it('notices steps that turn slow, and is then due after each', async () => {
    const clock = manualClock();
    const turns = new Turns();
    for (let step = 0; step < 10_000; step++) turns.isDue();

    const stepsUntilDue = [];
    for (let turn = 0; turn < 3; turn++) {
      const start = clock.now;
      do clock.now += 10;
      while (!turns.isDue());
      stepsUntilDue.push((clock.now - start) / 10);
      await turns.take();
    }
    expect(stepsUntilDue[0]).toBeLessThanOrEqual(32);
    expect(stepsUntilDue.slice(1)).toEqual([1, 1]);
  });

  it('stays due until the turn has passed', async () => {
    const clock = manualClock();
    const turns = new Turns();
    clock.now = 10;
    expect(turns.isDue()).toBe(true);
    const turn = turns.take();
    expect([turns.isDue(), turns.isDue()]).toEqual([true, true]);
    await turn;
    expect(turns.isDue()).toBe(false);
  });
});

describe.each([false, true])('an async run, with compile: %s', (compile) => {
  const { signal } = new AbortController();
  const upTo = (end: number) => range(0, end).toAsync();

  /** These stop by themselves, with an error that fails the test, if the timeout is never noticed. */
  function* endless() {
    for (const giveUp = Date.now() + 5_000; Date.now() < giveUp; ) yield 1;
    throw new Error('The timer never fired.');
  }
  async function* endlessAsync() {
    yield* endless();
  }
  function slowly() {
    const rows = endless();
    return () => {
      for (let step = 0; step < 20_000; step++) rows.next();
      return false;
    };
  }

  it.each([
    ['an iterator', () => from(endless).toAsync()],
    ['an async generator', () => from(endlessAsync)],
    ['an array', () => from(new Array(1e5).fill(0)).toAsync().filter(slowly())],
    ['a range', () => upTo(1e5).filter(slowly())],
    ['an inner loop', () => of(1).toAsync().flatMap(endless)],
    ['an inner async loop', () => of(1).toAsync().flatMap(endlessAsync)],
    [
      'the rows of a sort',
      () =>
        upTo(1e4)
          .sorted()
          .takeWhile(() => true)
          .filter(slowly()),
    ],
    ['the right side of a join', () => upTo(1).semiJoin(from(endless), { on: { id: 'id' } })],
    ['mapAsync', () => from(endless).mapAsync(async (n) => n, { concurrency: 4 })],
    [
      'the input of mapAsync',
      () =>
        from(endless)
          .filter((n) => n > 1)
          .mapAsync(async (n) => n),
    ],
  ])('is stopped by a timeout in %s', async (_title, build) => {
    const timed = () => build().options({ compile, signal: AbortSignal.timeout(20) });
    await expect(timed().forEach(() => {})).rejects.toMatchObject({ name: 'TimeoutError' });
    const loop = async () => {
      for await (const _row of timed());
    };
    await expect(loop()).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  it('closes its source when it is aborted during a turn', async () => {
    const source = endless();
    const query = from(source)
      .toAsync()
      .options({ compile, signal: AbortSignal.timeout(10) });
    await expect(query.count()).rejects.toMatchObject({ name: 'TimeoutError' });
    expect(source.next().done).toBe(true);
  });

  it.each([
    ['with', globalThis.MessageChannel],
    ['without', undefined],
  ])(
    'gives the same rows when every step takes a turn, under fake timers and %s MessageChannel',
    async (_title, channel) => {
      const query = upTo(6)
        .flatMap((n) => [n, n + 10])
        .filter((n) => n % 3 > 0)
        .mapAsync(async (n) => n * 2, { concurrency: 2 })
        .zip(range(0, 100))
        .except(of([2, 1]))
        .reversed();
      const expected = await query.toArray();

      vi.useFakeTimers();
      let now = 0;
      vi.stubGlobal('performance', { now: () => (now += 10) });
      vi.stubGlobal('MessageChannel', channel);
      expect(await query.options({ compile, signal }).toArray()).toEqual(expected);
      expect(now).toBeGreaterThan(100);
    },
  );

  it('never reads the clock without a signal', async () => {
    const clock = manualClock();
    await upTo(1000).options({ compile }).toArray();
    expect(clock.readings).toBe(0);
  });
});
