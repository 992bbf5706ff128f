import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { Readable } from 'node:stream';
import { from, of, range } from 'quern';
import { describe } from 'vitest';
import { asItIs, assertRefusal, loopOver } from './modes.js';
import { breaking, counted, deferred, endless, fallingSilent, settled, unhandledDuring } from './probes.js';

const ASYNC = { isAsync: true };
const failure = new Error('expected');
const isFailure = (error) => error === failure;

async function* oneAndTwo() {
  yield 1;
  yield 2;
}

function webStream(rows, onCancel = () => {}) {
  const left = [...rows];
  return new ReadableStream({
    pull: (stream) => (left.length > 0 ? stream.enqueue(left.shift()) : stream.close()),
    cancel: onCancel,
  });
}

/** A `mapAsync` callback whose calls the test settles by hand. */
function manualCalls() {
  const calls = [];
  const callback = (row, { signal }) => {
    const call = { row, signal, ...deferred() };
    calls.push(call);
    return call.promise;
  };
  return { calls, callback };
}

describe('async sources', () => {
  for (const [title, make, isOneShot] of [
    ['an async generator', oneAndTwo, true],
    ['a web stream', () => webStream([1, 2]), true],
    ['a Node stream', () => Readable.from([1, 2]), true],
    ['a promise of an array', () => Promise.resolve([1, 2]), false],
    ['an async iterable', () => counted([1, 2], ASYNC), false],
  ]) {
    asItIs(`${title}, run twice`, async (set) => {
      const query = set(from(make()).map((n) => n * 2));
      const running = query.toArray();
      assert.ok(running instanceof Promise);
      assert.deepEqual(await running, [2, 4]);
      if (isOneShot) await assertRefusal(() => query.toArray(), 'SOURCE_CONSUMED');
      else assert.deepEqual(await query.toArray(), [2, 4]);
    });

    asItIs(`a function that gives ${title}`, async (set) => {
      const query = set(from(make));
      assert.deepEqual([await query.toArray(), await loopOver(query, ASYNC), await query.count()], [[1, 2], [1, 2], 2]);
    });
  }

  asItIs('an early exit cancels a web stream and destroys a Node stream', async (set) => {
    let cancels = 0;
    const [web, node] = [webStream([1, 2, 3, 4], () => void cancels++), Readable.from([5, 6, 7])];
    assert.deepEqual(await set(from(web).zip(node)).first(), [1, 5]);
    assert.deepEqual([cancels, web.locked, node.destroyed], [1, false, true]);
  });

  asItIs('a limit does not wait for a row that it does not need', async (set) => {
    const source = fallingSilent([1, 2]);
    assert.deepEqual(await set(from(source).limit(2)).toArray(), [1, 2]);
    assert.deepEqual([source.pulls, source.closes], [2, 1]);
  });

  asItIs("a source's error passes unchanged", async (set) => {
    await assert.rejects(set(from(Promise.reject(failure))).toArray(), isFailure);
    await assert.rejects(set(from(breaking([1], failure, ASYNC)).sorted()).toArray(), isFailure);
  });

  asItIs('an async second input makes the query async', async (set) => {
    assert.deepEqual(await set(of(0).concat(oneAndTwo, Promise.resolve([3]), [4])).toArray(), [0, 1, 2, 3, 4]);
    assert.deepEqual(await set(from('ab').zip(oneAndTwo())).toArray(), [
      ['a', 1],
      ['b', 2],
    ]);
    assert.deepEqual(await set(of(2, 3).except(from(oneAndTwo))).toArray(), [3]);
    assert.deepEqual(await set(of({ id: 2 }).join(oneAndTwo, { on: ['id', Number], as: 'n' })).toArray(), [
      { id: 2, n: 2 },
    ]);
    assert.ok(set(of(1).concat(of(2).toAsync())).count() instanceof Promise);
  });

  asItIs('a sync loop over an async query is refused', (set) =>
    assertRefusal(() => [...set(from(oneAndTwo()))], 'ASYNC_QUERY', /for await/),
  );

  asItIs('calls of next() that overlap are answered in turn', async (set) => {
    const iterator = set(from(oneAndTwo).flatMap((n) => [n, -n]))[Symbol.asyncIterator]();
    const results = await Promise.all([1, 2, 3, 4, 5].map(() => iterator.next()));
    assert.deepEqual(
      results.map((result) => (result.done ? 'done' : result.value)),
      [1, -1, 2, -2, 'done'],
    );
  });
});

describe('which callbacks are waited for', () => {
  asItIs('flatMap waits for a promise or an async iterable', async (set) => {
    const query = of(
      oneAndTwo,
      async () => [3],
      async () => null,
    )
      .toAsync()
      .flatMap((make) => make());
    assert.deepEqual(await set(query).toArray(), [1, 2, 3]);
  });

  asItIs('forEach waits before the next row', async (set) => {
    const events = [];
    await set(from(oneAndTwo)).forEach(async (n) => {
      events.push(`start ${n}`);
      await settled();
      events.push(`end ${n}`);
    });
    assert.deepEqual(events, ['start 1', 'end 1', 'start 2', 'end 2']);
  });

  asItIs('map does not wait', async (set) => {
    const query = from(oneAndTwo)
      .map((n) => Promise.resolve(n))
      .map((row) => row instanceof Promise);
    assert.deepEqual(await set(query).toArray(), [true, true]);
  });

  for (const step of ['filter', 'takeWhile', 'dropWhile', 'orderBy', 'distinct']) {
    asItIs(`${step} refuses an async callback when it is built`, () =>
      assertRefusal(() => of(1)[step](async (n) => n), 'ASYNC_CALLBACK', new RegExp(step), /mapAsync/),
    );
  }
});

describe('mapAsync', () => {
  asItIs('has one call in flight unless told otherwise', async (set) => {
    let [active, most] = [0, 0];
    const query = from(counted([1, 2, 3], ASYNC)).mapAsync(async (n) => {
      most = Math.max(most, ++active);
      await settled();
      active--;
      return -n;
    });
    assert.deepEqual([await set(query).toArray(), most], [[-1, -2, -3], 1]);
  });

  for (const [ordered, expected] of [
    [true, [0, 1, 2]],
    [false, [2, 0, 1]],
  ]) {
    asItIs(`with ordered: ${ordered}`, async (set) => {
      const { calls, callback } = manualCalls();
      const running = set(range(0, 3).mapAsync(callback, { concurrency: 3, ordered })).toArray();
      for (const at of [2, 0, 1]) {
        await settled();
        calls[at].resolve(calls[at].row);
      }
      assert.deepEqual(await running, expected);
    });

    asItIs(`reads ahead by concurrency - 1, with ordered: ${ordered}`, async (set) => {
      const source = endless(ASYNC);
      assert.equal(
        await set(
          from(source)
            .mapAsync(async (n) => n, { concurrency: 3, ordered })
            .limit(4),
        ).count(),
        4,
      );
      await settled();
      assert.ok(source.pulls <= 6, `${source.pulls} pulls`);
      assert.equal(source.closes, 1);
    });

    asItIs(`gives a finished row while the source is silent, with ordered: ${ordered}`, async (set) => {
      const query = from(fallingSilent([1])).mapAsync(async (n) => -n, { concurrency: 4, ordered });
      assert.equal(await set(query).first(), -1);
    });

    asItIs(`an early exit aborts the calls in flight, with ordered: ${ordered}`, async (set) => {
      const { calls, callback } = manualCalls();
      const unhandled = await unhandledDuring(async () => {
        const running = loopOver(set(range(0, 9).mapAsync(callback, { concurrency: 4, ordered })), ASYNC, 1);
        await settled();
        calls[0].resolve('first');
        assert.deepEqual(await running, ['first']);
        calls[1].reject(failure);
      });
      assert.deepEqual(
        calls.slice(1).map((call) => call.signal.aborted),
        [true, true, true],
      );
      assert.deepEqual(unhandled, []);
    });

    asItIs(`an error stops everything, with ordered: ${ordered}`, async (set) => {
      const [source, { calls, callback }] = [endless(), manualCalls()];
      const unhandled = await unhandledDuring(async () => {
        const running = set(from(source).mapAsync(callback, { concurrency: 2, ordered })).toArray();
        await settled();
        calls[0].reject(failure);
        await assert.rejects(running, isFailure);
        calls[1].reject(new Error('later'));
      });
      assert.deepEqual([calls.length, calls[1].signal.aborted, source.closes, unhandled], [2, true, 1, []]);
    });
  }

  asItIs('drops the error of a row that was read ahead and never needed', async (set) => {
    const slowly = async (n) => (n === 0 ? settled().then(() => n) : Promise.reject(failure));
    assert.equal(await set(range(0, 4).mapAsync(slowly, { concurrency: 4 })).first(), 0);
    assert.equal(await set(from(breaking([0], failure)).mapAsync(slowly, { concurrency: 4 })).first(), 0);
  });

  asItIs('takes a callback that returns or throws at once', async (set) => {
    assert.deepEqual(await set(of(1).mapAsync((n) => n + 1)).toArray(), [2]);
    await assert.rejects(set(of(null).mapAsync((row) => row.field)).toArray(), TypeError);
  });

  asItIs('refuses a bad concurrency', async () => {
    for (const concurrency of [0, -1, 1.5, NaN])
      await assertRefusal(() => of(1).mapAsync(async (n) => n, { concurrency }), 'BAD_SIZE', /concurrency/);
  });
});

describe('a signal', () => {
  for (const [title, run] of [
    ['a terminal', (source, signal, set) => set(from(source).options({ signal })).toArray()],
    ['a loop', (source, signal, set) => loopOver(set(from(source).options({ signal })), ASYNC)],
    [
      "a join's right side",
      (source, signal, set) => set(of({}).crossJoin(source, { as: 'n' }).options({ signal })).count(),
    ],
    [
      'a query whose second input has it',
      (source, signal, set) => set(of(0).concat(from(source).options({ signal }))).count(),
    ],
    [
      'an inner source',
      (source, signal, set) =>
        set(
          of(0)
            .toAsync()
            .flatMap(() => source)
            .options({ signal }),
        ).count(),
    ],
  ]) {
    asItIs(`aborts ${title} while the source is silent`, async (set) => {
      const [source, controller] = [fallingSilent([1]), new AbortController()];
      const running = run(source, controller.signal, set);
      await settled();
      controller.abort(failure);
      await assert.rejects(running, isFailure);
      await settled();
      assert.deepEqual([source.pulls, source.closes], [2, 1]);
    });
  }

  asItIs('aborts a generator that is stuck in an await, and a promise that never settles', async (set) => {
    async function* stuck() {
      yield await new Promise(() => {});
    }
    for (const source of [stuck(), new Promise(() => {})]) {
      const controller = new AbortController();
      const running = set(from(source).options({ signal: controller.signal })).toArray();
      await settled();
      controller.abort(failure);
      await assert.rejects(running, isFailure);
    }
  });

  asItIs('releases silent streams', async (set) => {
    let cancels = 0;
    const [web, node] = [new ReadableStream({ cancel: () => void cancels++ }), new Readable({ read() {} })];
    for (const stream of [web, node]) {
      const controller = new AbortController();
      const running = set(from(stream).options({ signal: controller.signal })).toArray();
      await settled();
      controller.abort(failure);
      await assert.rejects(running, isFailure);
    }
    await settled();
    assert.deepEqual([cancels, node.destroyed], [1, true]);
  });

  asItIs('reaches the calls of mapAsync, and starts no more', async (set) => {
    const [controller, { calls, callback }] = [new AbortController(), manualCalls()];
    const running = set(
      range(0, 9).mapAsync(callback, { concurrency: 2 }).options({ signal: controller.signal }),
    ).toArray();
    await settled();
    controller.abort(failure);
    await assert.rejects(running, isFailure);
    calls[0].resolve(0);
    await settled();
    assert.deepEqual(
      calls.map((call) => call.signal.aborted),
      [true, true],
    );
  });

  asItIs('that is already aborted reads nothing', async (set) => {
    for (const source of [endless(), endless(ASYNC)]) {
      await assert.rejects(
        async () => set(from(source).options({ signal: AbortSignal.abort(failure) })).toArray(),
        isFailure,
      );
      assert.equal(source.pulls, 0);
    }
  });

  asItIs('that a callback aborts lets no further row through', async (set) => {
    const [source, controller] = [endless(ASYNC), new AbortController()];
    const query = from(source).peek((n) => n === 1 && controller.abort(failure));
    await assert.rejects(set(query.options({ signal: controller.signal })).toArray(), isFailure);
    await settled();
    assert.deepEqual([source.pulls, source.closes], [2, 1]);
  });

  asItIs('keeps no listener after a run', async (set) => {
    const { signal } = new AbortController();
    const query = set(
      from(oneAndTwo)
        .mapAsync(async (n) => n, { concurrency: 2 })
        .options({ signal }),
    );
    await query.toArray();
    await loopOver(query, ASYNC, 1);
    await assert.rejects(query.map((n) => n.absent.field).toArray(), TypeError);
    assert.deepEqual(getEventListeners(signal, 'abort'), []);
  });
});
