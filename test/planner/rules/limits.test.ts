import { desc, from, impure, of, pure, range } from 'quern';
import { describe, expect, it } from 'vitest';
import { checksOf, people, reusing, stepsOf } from './expect-rule.js';

const shout = (text) => text.toUpperCase();
const digits = from(new Set([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]));

describe('fuse-slices', () => {
  const { fires, stays } = checksOf('fuse-slices');

  it('makes one step of any run', () => {
    const query = digits.skip(1).limit(6).skip(2).limit(9);
    fires(query, [3, 4, 5, 6]);
    expect(stepsOf(query)).toEqual(['from', 'slice']);
    fires(digits.limit(3).skip(5), []);
  });

  it('does not reach across a filter', () => {
    const query = digits
      .limit(4)
      .filter((n) => n % 2 === 1)
      .limit(3);
    stays(query, [1, 3]);
  });
});

describe('push-slice-below-map', () => {
  const { fires, stays } = checksOf('push-slice-below-map');

  it('skips before mapping', () => {
    const query = digits.map((n) => n * 2).skip(8);
    fires(query, [16, 18]);
    expect(stepsOf(query)).toEqual(['from', 'skip', 'map']);
  });

  it('takes a limit past an impure step, but not a skip', () => {
    const doubled = digits.map(impure((n) => n * 2));
    fires(doubled.limit(2), [0, 2]);
    expect(stays(doubled.skip(8), [16, 18])).toMatch(/marked impure/);
  });

  it('does not take a skip past a step that counts or remembers', () => {
    stays(digits.indexed().skip(9), [[9, 9]]);
    stays(digits.scan((total, n) => total + n, 0).skip(9), [45]);
  });

  it('does not pass flatMap', () => {
    const query = of([7, 8], [9])
      .flatMap((items) => [...items])
      .limit(1);
    stays(query, [7]);
  });
});

describe('push-slice-into-source', () => {
  const { fires, stays } = checksOf('push-slice-into-source');

  it('reads arrays and ranges by position', () => {
    fires(of(1, 2, 3).skip(1).limit(1), [2]);
    expect(range(0, Number.POSITIVE_INFINITY).skip(1e15).limit(2).toArray()).toEqual([1e15, 1e15 + 1]);
  });

  it('pulls any other source', () => {
    stays(digits.skip(9), [9]);
  });
});

describe('push-limit-into-concat', () => {
  const { fires, stays } = checksOf('push-limit-into-concat');

  it('limits each input, and keeps the limit', () => {
    const query = of(2, 1)
      .sorted()
      .concat(of(9, 8, 7).sorted())
      .limit(3);
    fires(query, [1, 2, 7]);
    expect(stepsOf(query)).toEqual(['of', 'topK', 'concat', ['of', 'topK'], 'limit']);
  });

  it('does not copy a skip', () => {
    stays(of(1, 2).concat([3, 4]).skip(1), [2, 3, 4]);
  });
});

describe('fuse-top-k', () => {
  const { fires, stays } = checksOf('fuse-top-k');

  it('keeps ties in order, with a skip too', () => {
    fires(from(people).orderBy('age').limit(2).map('id'), [2, 4]);
    fires(from(people).orderBy('age').skip(1).limit(2).map('id'), [4, 1]);
  });

  it('keeps the sort of an impure comparator', () => {
    expect(stays(digits.sorted(impure((a, b) => b - a)).limit(1), [9])).toMatch(/marked impure/);
  });

  it('keeps the sort of a comparator that reads a variable which its input sets', () => {
    let latest = 0;
    const query = range(0, 100)
      .peek((n) => {
        latest = n;
      })
      .sorted((a, b) => Math.abs(a - latest / 3) - Math.abs(b - latest / 3))
      .limit(1);
    expect(stays(query, [33])).toMatch(/could change in between/);
  });

  it('keeps the sort of a comparator whose rows its input changes', () => {
    const players = () => Array.from({ length: 100 }, (_, id) => ({ id, wins: 0 }));
    const query = from(() => players().flatMap((player, id, all) => (id === 99 ? [player, all[50]] : player)))
      .peek((player) => player.wins++)
      .distinct('id')
      .sorted((a, b) => b.wins - a.wins)
      .limit(1);
    expect(stays(query, [{ id: 50, wins: 2 }])).toMatch(/could change in between/);
  });

  it('is not held back by effects that a comparator cannot see', () => {
    let calls = 0;
    const sign = -1;
    const compared = digits.sorted((a, b) => sign * (a - b)).limit(1);
    fires(
      compared.peek(() => calls++),
      [9],
    );
    const counted = range(0, 10).peek(() => calls++);
    fires(counted.sorted((a, b) => b - a).limit(1), [9]);
  });
});

describe('defer-map', () => {
  const { fires, stays } = checksOf('defer-map');
  const labelled = (rows) => from(rows).map(pure((p) => ({ years: p.age, label: shout(p.name) })));

  it('maps only the rows that are left, also under a comparator', () => {
    const query = labelled(people).orderBy(desc('years')).limit(1);
    fires(query, [{ years: 52, label: 'CY' }]);
    expect(stepsOf(query)).toEqual(['from', 'topK', 'map']);
    const compared = labelled(people).sorted((a, b) => a.years - b.years);
    fires(compared.limit(1), [{ years: 17, label: 'BO' }]);
  });

  it('stays when the key is computed', () => {
    expect(stays(labelled(people).orderBy('label').limit(1), [{ years: 36, label: 'ADA' }])).toMatch(/reads label/);
  });

  it('stays on an iterator, which may reuse its row', () => {
    const query = labelled(reusing(people)).orderBy(desc('years')).limit(1).options({ assumePure: true });
    expect(stays(query, [{ years: 52, label: 'CY' }])).toMatch(/reuse/);
  });
});
