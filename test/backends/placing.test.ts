import { from, of } from 'quern';
import { expect, it } from 'vitest';

const limits = { least: 2 };
const left = () => of({ k: 1 }, { k: 2 }, { k: 3 }).parallel();
const capturing = () => from([{ k: 1 }, { k: 2 }]).filter((row) => row.k >= limits.least);
const on = { k: 'k' };

it('runs a second input of a step on threads here, up to its local()', async () => {
  const here = capturing().local();
  expect(await left().join(here, { on, as: 'other' }).toArray()).toEqual([{ k: 2, other: { k: 2 } }]);
  expect(await left().concat(here).map('k').toArray()).toEqual([1, 2, 3, 2]);
  expect(
    await left()
      .semiJoin(of({ k: 2 }, { k: 3 }).semiJoin(here, { on }), { on })
      .toArray(),
  ).toEqual([{ k: 2 }]);
});

it('refuses that input without a local()', async () => {
  await expect(left().semiJoin(capturing(), { on }).toArray()).rejects.toMatchObject({ code: 'NOT_TRANSFERABLE' });
});

it('is not held back by a local() where there are no threads', () => {
  expect(of(1).concat(of(2).local()).plan().optimized.inputs[0].inputs[1].op).toBe('of');
});
