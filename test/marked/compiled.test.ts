// With the plugin, the compiler writes out a callback that captures variables. It must see what the callback would.
import { from } from 'quern';
import { table } from 'quern/table';
import { describe, expect, it } from 'vitest';

const rows = [1, 2, 3, 4].map((n) => ({ n, at: new Date(n) }));
const later = (since) => (row) => row.at > since;

describe.each([
  ['an array', rows],
  ['a table', table(rows)],
])('on %s', (_name, input) => {
  const compiled = () => from(input).options({ compile: true });

  it('each run has its own captured values', () => {
    const counts = [new Date(1), new Date(3), 2, undefined].map((since) => compiled().filter(later(since)).count());
    expect(counts).toEqual([3, 1, 2, 0]);
  });

  it('a variable that is set while the rows are read is seen anew', () => {
    let since = new Date(0);
    const seen = [];
    for (const { n } of compiled().filter((row) => row.at > since)) {
      seen.push(n);
      since = new Date(n + 1);
    }
    expect(seen).toEqual([1, 3]);
  });

  it('so is a captured date or object that is changed', () => {
    const range = { since: new Date(0) };
    const seen = [];
    for (const { n } of compiled().filter((row) => row.at > range.since)) {
      seen.push(n);
      range.since.setTime(n + 1);
    }
    expect(seen).toEqual([1, 3]);
  });

  it('a variable that is declared further down fails only where it is read', () => {
    expect(
      compiled()
        .filter((row) => row.n > 0 || row.at > tooLate)
        .count(),
    ).toBe(4);
    expect(() =>
      compiled()
        .filter((row) => row.at > tooLate)
        .count(),
    ).toThrow(ReferenceError);
    const tooLate = new Date(0);
  });

  it('a standard name is its own', () => {
    const most = 3;
    expect(
      compiled()
        .filter((row) => row.n < most && row.n < Number.POSITIVE_INFINITY)
        .count(),
    ).toBe(2);
  });
});
