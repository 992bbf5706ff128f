// What the planner makes of helpers. This file runs with the plugin, as an application's would.
import { from } from 'quern';
import { describe, expect, it } from 'vitest';
import * as other from './other-rules.js';
import * as rules from './rules.js';
import { atLeast, isActive, isPaid, nextId, Status } from './rules.js';

const rows = [3, 1, 2].map((n) => ({ n, active: true, age: 17 + n, total: n, status: Status.Paid }));
const sorted = () => from(rows).orderBy('n');
const moves = (predicate) => sorted().filter(predicate).plan().rewrites.length > 0;

describe('a proven helper', () => {
  it('lets its callback move', () => {
    expect(moves((user) => isActive(user))).toBe(true);
    expect(moves((order) => isPaid(order) && rules.isActive(order))).toBe(true);
    expect(moves(isActive)).toBe(true);
    expect(moves(atLeast(2))).toBe(true);
  });

  it('shows which fields are read', () => {
    const priced = from(rows).extend({ price: (row) => String(row.n).padStart(3, '0').split('').length });
    const rulesFor = (test) =>
      priced
        .filter((row) => test(row))
        .plan()
        .rewrites.map(({ rule }) => rule);
    expect(rulesFor(isActive)).toEqual(['push-filter-below-map']);
    expect(rulesFor((row) => row.price > 2)).toEqual([]);
  });

  it('may be a method, or read a private field', () => {
    class Limits {
      #min = 1;
      max = 3;
      isLarge = (row) => row.n > this.#min;
      fits(row) {
        return row.n < this.max;
      }
    }
    const limits = new Limits();
    const predicate = (row) => limits.isLarge(row) && limits.fits(row);
    expect(moves(predicate)).toBe(true);
    expect(sorted().filter(predicate).count()).toBe(1);
  });
});

describe('a callback stays', () => {
  it('if its helper has state', () => {
    expect(moves((row) => nextId() > row.n)).toBe(false);
    const before = nextId();
    from(rows)
      .map(() => nextId())
      .count();
    expect(nextId()).toBe(before + 4);
  });

  it("if a helper's `get` is not a map's", () => {
    const asked = [];
    const lookUpIn = (store) => {
      const load = (id) => store.get(id);
      return (row) => load(row.n);
    };
    const api = { get: (id) => asked.push(id) };
    expect(moves(lookUpIn(new Map()))).toBe(true);
    expect(moves(lookUpIn(api))).toBe(false);
    from(rows).map(lookUpIn(api)).count();
    expect(asked).toEqual([3, 1, 2]);
  });

  it("if someone's own `get` gets to the callback by an alias, a condition or a collection", () => {
    const asked = [];
    const lookUpsIn = (store) => {
      const [context, stores, byStatus] = [{ store }, [store], new Map([[Status.Paid, store]])];
      const field = 'store';
      return [
        (row) => {
          const { store: same } = context;
          return same.get(row.n);
        },
        (row) => (row.active ? store : context.store).get(row.n),
        (row) => context[field].get(row.n),
        (row) => byStatus.get(row.status).get(row.n),
        (row) => stores.map((each) => each.get(row.n)),
      ];
    };
    for (const lookUp of lookUpsIn(new Map())) {
      expect(moves(lookUp), String(lookUp)).toBe(true);
      from(rows).map(lookUp).count();
    }
    for (const lookUp of lookUpsIn({ get: (id) => asked.push(id) })) {
      from(rows).map(lookUp).count();
      expect(asked.splice(0), String(lookUp)).toEqual([3, 1, 2]);
    }
  });

  it("if someone's own `get` gets to it as an argument or a result", () => {
    const asked = [];
    const read = (store, id) => store.get(id);
    const readIn = (context, id) => context.store?.get(id);
    const lookUpsIn = (store) => {
      const context = { store };
      const getStore = () => store;
      const aliased = (id) => {
        const same = store;
        return same.get(id);
      };
      return [
        (row) => read(store, row.n),
        (row) => readIn(context, row.n),
        (row) => getStore().get(row.n),
        (row) => aliased(row.n),
      ];
    };
    for (const lookUp of lookUpsIn(new Map())) {
      expect(moves(lookUp)).toBe(true);
      from(rows).map(lookUp).count();
    }
    for (const lookUp of lookUpsIn({ get: (id) => asked.push(id) })) {
      from(rows).map(lookUp).count();
      expect(asked.splice(0), String(lookUp)).toEqual([3, 1, 2]);
    }
  });

  it('if its file has its own Math', () => {
    const asked = [];
    // biome-ignore lint/suspicious/noShadowRestrictedNames: that is the case
    const Math = { abs: (n) => asked.push(n) };
    from(rows)
      .map((row) => Math.abs(row.n))
      .count();
    expect(asked).toEqual([3, 1, 2]);
  });
});

describe('a cached plan', () => {
  it('tells equal text in two modules apart', () => {
    expect(sorted().filter(rules.passes).count()).toBe(2);
    expect(sorted().filter(other.passes).count()).toBe(3);
    expect(other.calls).toEqual([1, 2, 3]);
  });

  it('sees that a name holds another function on the next call', () => {
    const seen = [];
    const countWith = (test) =>
      sorted()
        .filter((row) => test(row))
        .count();
    expect(countWith((row) => row.n > 1)).toBe(2);
    expect(countWith((row) => seen.push(row.n))).toBe(3);
    expect(seen).toEqual([1, 2, 3]);
  });

  it('sees a reassignment between two runs of one query', () => {
    const seen = [];
    let test = (row) => row.n > 1;
    const query = sorted().filter((row) => test(row));
    expect(query.count()).toBe(2);
    test = (row) => seen.push(row.n);
    expect(query.count()).toBe(3);
    expect(seen).toEqual([1, 2, 3]);
  });
});

it('takes a helper that is declared after its query', () => {
  const query = sorted().filter((row) => later(row));
  expect(query.plan().rewrites).toEqual([]);
  const later = (row) => row.n > 1;
  expect(query.plan().rewrites).not.toEqual([]);
  expect(query.count()).toBe(2);
});

describe("a helper that the query's own effect replaces is not trusted", () => {
  const harmless = (row) => row.n > 0;
  function callsAfter(replace, call) {
    const seen = [];
    const noisy = (row) => seen.push(row.n);
    replace(harmless);
    from(rows)
      .peek(() => replace(noisy))
      .map(call)
      .count();
    return seen;
  }

  it('in a variable', () => {
    let rule = harmless;
    const replace = (next) => {
      rule = next;
    };
    expect(callsAfter(replace, (row) => rule(row))).toEqual([3, 1, 2]);
  });

  it('in an import', () => {
    expect(callsAfter(rules.setRule, (row) => rules.currentRule(row))).toEqual([3, 1, 2]);
  });

  it('in an object', () => {
    const holder = { rule: harmless };
    const replace = (next) => {
      holder.rule = next;
    };
    expect(callsAfter(replace, (row) => holder.rule(row))).toEqual([3, 1, 2]);
  });
});
