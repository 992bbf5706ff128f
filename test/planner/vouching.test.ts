// The parts of the contract that depend on reading a callback's source.
import assert from 'node:assert/strict';
import { configure, from, impure, of, pure, range } from 'quern';
import { describe, it } from 'vitest';
import { always, assertRefusal, returns } from '../behaviour/modes.js';

const ids = (count) => Array.from({ length: count }, (_, id) => ({ id }));

/** A helper that counts its calls. */
function counted(fn) {
  const helper = (value) => {
    helper.calls++;
    return fn(value);
  };
  helper.calls = 0;
  return helper;
}

describe('an index parameter', () => {
  const xs = [1, 1, 2];
  always('is refused', async (set) => {
    const query = set(from(xs));
    const queries = [
      query.filter((_, i) => i !== 1),
      query.filter((x, i) => xs.indexOf(x) === i),
      query.map((x, i) => ({ x, i })),
    ];
    for (const each of queries) await assertRefusal(() => each.toArray(), 'BAD_ARGUMENT', /indexed\(\)/);
  });

  function label(value, unit) {
    return unit === undefined ? `${value}` : `${value} ${unit}`;
  }
  returns('is not the optional parameter of a helper', (set) => set(of(1)).map(label).toArray(), ['1']);
});

describe('the planner', () => {
  const callsIn = (run) => {
    const helper = counted((id) => id >= 0);
    run(helper);
    return helper.calls;
  };
  const countOf = (helper, settings = {}) =>
    from(ids(5))
      .map((r) => helper(r.id))
      .options(settings)
      .count();

  it('skips a helper only if it is vouched for', () => {
    assert.equal(callsIn(countOf), 5);
    assert.equal(
      callsIn((helper) => countOf(helper, { assumePure: true })),
      0,
    );
    assert.equal(
      callsIn((helper) =>
        from(ids(5))
          .map(pure((r) => helper(r.id)))
          .count(),
      ),
      0,
    );
  });

  it("takes assumePure from the process, and a query's own word first", () => {
    configure({ assumePure: true });
    try {
      assert.equal(callsIn(countOf), 0);
      assert.equal(
        callsIn((helper) => countOf(helper, { assumePure: false })),
        5,
      );
      assert.equal(
        callsIn((helper) =>
          from(ids(5))
            .map(impure((r) => helper(r.id)))
            .count(),
        ),
        5,
      );
    } finally {
      configure({ assumePure: false });
    }
    assert.equal(callsIn(countOf), 5);
  });

  it('does not take assumePure from a query that is joined', () => {
    const other = from(ids(5)).options({ assumePure: true });
    const joined = from(ids(5)).semiJoin(other, { on: { id: 'id' } });
    assert.equal(
      callsIn((helper) => joined.map((r) => helper(r.id)).count()),
      5,
    );
  });

  it('counts a visible effect in a vouched callback', () => {
    let calls = 0;
    range(0, 5)
      .map(pure(() => calls++))
      .count();
    assert.equal(calls, 5);
    const reject = pure(() => {
      throw new RangeError('bad row');
    });
    assert.throws(() => of(1).map(reject).count(), /bad row/);
  });

  it('gives a costly helper no more rows than as written, even a pure one', () => {
    for (const vouch of [(fn) => fn, pure]) {
      const rows = from(ids(1000));
      assert.equal(
        callsIn((costly) => rows.orderBy('id').find(vouch((r) => costly(r.id)))),
        1,
      );
      const joined = rows.join(ids(2), { on: { id: 'id' }, as: 'other' });
      assert.equal(
        callsIn((costly) => joined.filter(vouch((r) => costly(r.id))).toArray()),
        2,
      );
    }
  });
});

describe('a method that only looks standard', () => {
  const calls = {
    'get with an object': (note) => {
      const db = { get: ({ key }) => note(key) };
      return (r) => db.get({ key: r.id });
    },
    'find with an object in a variable': (note) => {
      const db = { find: ({ key }) => note(key) };
      return (r) => {
        const query = { key: r.id };
        return db.find(query);
      };
    },
    'find with a text': (note) => {
      const page = { find: (text) => note(Number(text)) };
      return (r) => page.find(`${r.id}`);
    },
    'map with a list first': (note) => {
      const lists = { map: (items, fn) => items.map((item) => fn(item)) };
      return (r) => lists.map([r.id], note);
    },
    "an object literal's own": (note) => (r) => {
      const sink = { push: note };
      return sink.push(r.id);
    },
  };
  for (const [name, make] of Object.entries(calls)) {
    always(`is called: ${name}`, async (set) => {
      const noted = [];
      await set(from(ids(3)))
        .map(make((id) => noted.push(id)))
        .count();
      assert.deepEqual(noted, [0, 1, 2]);
    });
  }
});

describe('a closure that keeps a row', () => {
  always('sees what a later step does to it', async (set) => {
    const readers = [];
    const watch = (read) => readers.push(read);
    await set(from(ids(2)))
      .map((r) => ({ id: r.id }))
      .filter((r) => watch(() => r.id))
      .forEach((r) => {
        r.id += 10;
      });
    assert.deepEqual(
      readers.map((read) => read()),
      [10, 11],
    );
  });

  always('keeps the copy, and not the original', async (set) => {
    const rows = ids(1);
    const read = await set(from(rows))
      .extend({ unread: 'id' })
      .map((r) => () => r.id)
      .first();
    rows[0].id = 9;
    assert.equal(read(), 0);
  });
});

describe('an accident at or after a sort', () => {
  const rows = Array.from({ length: 60 }, (_, id) => ({ id, inner: id === 40 ? undefined : { id } }));
  const endings = {
    'in a step ahead of count()': (query) =>
      query
        .orderBy('id')
        .flatMap((r) => [r.inner.id])
        .count(),
    'in a key of a top-k': (query) => query.orderBy((r) => r.inner?.id ?? {}).first(),
    'in the comparator of a top-k': (query) => query.sorted((a, b) => a.inner.id - b.inner.id).first(),
  };
  const rejecting = (query, bad) =>
    query.filter((r) => {
      if (r.id === bad) throw new RangeError('rejected');
      return true;
    });

  for (const [name, end] of Object.entries(endings)) {
    always(`comes after the effects before the sort: ${name}`, async (set) => {
      await assert.rejects(async () => end(rejecting(set(from(rows)), 59)), /rejected/);
      await assert.rejects(async () => end(rejecting(set(from(rows)), -1)), /undefined|order/);
    });
  }
});
