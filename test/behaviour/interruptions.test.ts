// Aborts and early exits that come at awkward moments.
import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { Readable } from 'node:stream';
import { from, of, range } from 'quern';
import { describe } from 'vitest';
import { always, asItIs, loopOver } from './modes.js';
import { counted, deferred, endless, settled } from './probes.js';

const ASYNC = { isAsync: true };
const reason = new Error('stopped');
const isReason = (error) => error === reason;

function stopper() {
  const controller = new AbortController();
  return { signal: controller.signal, abort: () => controller.abort(reason) };
}

describe('an abort from inside the query', () => {
  always('fails the run, even on the last row', async (set) => {
    for (const rows of [of(1), of(1, 2).limit(1)]) {
      const { signal, abort } = stopper();
      await assert.rejects(async () => set(rows.peek(abort).options({ signal })).toArray(), isReason);
    }
  });

  always('lets no further row be pulled', async (set) => {
    const { signal, abort } = stopper();
    const source = endless();
    await assert.rejects(async () => set(from(source).peek(abort).options({ signal })).count(), isReason);
    assert.deepEqual([source.pulls, source.closes], [1, 1]);
  });

  always('closes the source that made it', async (set, mode) => {
    const { signal, abort } = stopper();
    let isClosed = false;
    function* rows() {
      try {
        abort();
        yield* [1, 2];
      } finally {
        isClosed = true;
      }
    }
    await assert.rejects(loopOver(set(from(rows).options({ signal })), mode), isReason);
    assert.equal(isClosed, true);
  });
});

describe('an abort of a loop', () => {
  asItIs('gives its reason and closes once, between whichever two promises it comes', async (set) => {
    for (let delay = 0; delay < 25; delay++) {
      const { signal, abort } = stopper();
      const source = endless(ASYNC);
      const looping = assert.rejects(loopOver(set(from(source).options({ signal })), ASYNC), isReason);
      for (let tick = 0; tick < delay; tick++) await undefined;
      abort();
      await looping;
      assert.equal(source.closes, 1);
    }
  });

  asItIs('leaves nothing behind, though the consumer never pulls again', async (set) => {
    const { signal, abort } = stopper();
    const [source, unread] = [counted([1, 2], ASYNC), Readable.from([3])];
    const query = from(source).concat(from(() => unread));
    await set(query.options({ signal }))[Symbol.asyncIterator]().next();
    abort();
    assert.deepEqual([source.closes, unread.destroyed, getEventListeners(signal, 'abort')], [1, true, []]);
  });
});

describe('a stream that a function made is released', () => {
  const lateSources = {
    'a source function': (promise) => from(() => promise),
    flatMap: (promise) =>
      of(1)
        .toAsync()
        .flatMap(() => promise),
  };
  for (const [name, queryOf] of Object.entries(lateSources)) {
    asItIs(`if ${name} gives it after an abort`, async (set) => {
      const { signal, abort } = stopper();
      const [late, stream] = [deferred(), Readable.from([1])];
      const counting = set(queryOf(late.promise).options({ signal })).count();
      await settled();
      abort();
      await assert.rejects(counting, isReason);
      late.resolve(stream);
      await settled();
      assert.equal(stream.destroyed, true);
    });
  }

  asItIs('if it was promised, or is inside another query, and was never needed', async (set) => {
    const [promised, inner] = [Readable.from([2]), Readable.from([3])];
    const query = of(1).concat(
      from(async () => promised),
      from(() => from(() => inner)),
    );
    assert.equal(await set(query).first(), 1);
    await settled();
    assert.deepEqual([promised.destroyed, inner.destroyed], [true, true]);
  });
});

asItIs('a promised stream that fails before its turn fails the run, and not the process', async (set) => {
  const [first, stream] = [deferred(), new Readable({ read() {} })];
  const counting = set(from(first.promise).concat(from(async () => stream))).count();
  await settled();
  stream.destroy(reason);
  await settled();
  first.resolve([1]);
  await assert.rejects(counting, isReason);
});

asItIs('mapAsync keeps many calls in order', async (set) => {
  const doubled = range(0, 3000).mapAsync(async (n) => n * 2, { concurrency: 2000 });
  assert.deepEqual(await set(doubled).toArray(), range(0, 6000, 2).toArray());
});
