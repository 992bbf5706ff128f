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
