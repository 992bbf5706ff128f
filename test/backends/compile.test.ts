import { configure, count, from, of, range } from 'quern';
import { afterEach, describe, expect, it, vi } from 'vitest';

/** The texts of the functions that are generated while `work` runs. */
function generatedBy(work) {
  const texts = [];
  const spy = new Proxy(Function, {
    construct(target, parts) {
      texts.push(parts.at(-1));
      return new target(...parts);
    },
  });
  vi.stubGlobal('Function', spy);
  try {
    work();
  } finally {
    vi.unstubAllGlobals();
  }
  return texts;
}

afterEach(() => configure({ compile: 'auto' }));

describe('when a query is compiled', () => {
  it('once for a shape, whatever its values', () => {
    const above = (min, most) =>
      range(0, 5000)
        .filter((n) => n > min)
        .limit(most)
        .toArray();
    const results = [];
    expect(generatedBy(() => results.push(above(1, 2), above(7, 1)))).toHaveLength(1);
    expect(results).toEqual([[2, 3], [8]]);
  });

  it('for a small input, only once it has run often', () => {
    const run = () => of({ small: 1 }).sum('small');
    expect(generatedBy(run)).toHaveLength(0);
    expect(generatedBy(() => Array.from({ length: 30 }, run))).toHaveLength(1);
  });

  it('never after configure({ compile: false }), unless the query asks', () => {
    configure({ compile: false });
    const query = range(0, 5000).map((n) => n + 0.25);
    expect(generatedBy(() => query.sum())).toHaveLength(0);
    expect(generatedBy(() => query.options({ compile: true }).sum())).toHaveLength(1);
  });

  it('not when its code would be too long', () => {
    let query = range(0, 3).options({ compile: true });
    for (let step = 0; step < 20; step++) query = query.concat([step]).map((n) => n);
    for (let step = 0; step < 20; step++) query = query.chunk(1).flatMap((rows) => [...rows]);
    expect(generatedBy(() => expect(query.sum()).toBe(193))).toHaveLength(0);
  });
});

describe('generated code', () => {
  it('holds names only as quoted text, and no values', () => {
    const name = '"]; throw 1; // \u2028 `x` */';
    const query = from([{ [name]: 'a secret' }])
      .where(name, '=', 'a secret')
      .groupBy(name)
      .aggregate({ [`${name}!`]: count() })
      .options({ compile: true });
    const [text] = generatedBy(() => expect(query.toArray()).toEqual([{ [name]: 'a secret', [`${name}!`]: 1 }]));
    expect(text).not.toContain('a secret');
  });

  it('lets an inlined callback throw its own error', () => {
    const lengthOf = (row) => row.text.length;
    const run = () => of({}).map(lengthOf).options({ compile: true }).toArray();
    expect(run).toThrow(expect.objectContaining({ stack: expect.stringContaining('at lengthOf') }));
  });
});
