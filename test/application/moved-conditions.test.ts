// A `where` refuses a value that it cannot compare. Planning must neither add that error nor hide it.
import assert from 'node:assert/strict';
import Decimal from 'decimal.js';
import { observable } from 'mobx';
import { count, from, pure, rowNumber, source } from 'quern';
import { jsonLines } from 'quern/files';
import { table } from 'quern/table';
import { Temporal } from 'temporal-polyfill';
import { describe, it, vi } from 'vitest';
import { always, asItIs, assertRefusal, gives, onArrays, refuses, returns } from '../behaviour/modes.js';

const day = Temporal.PlainDate.from('2024-01-01');
const since = new Date(0);
const events = [
  { id: 1, kind: 'meeting', at: new Date(5) },
  { id: 2, kind: 'holiday', at: day },
];
const rooms = [{ event: 1, at: day }];

const SOURCES = {
  'an array': () => from(events),
  'an iterator': () => from(() => events.values()),
  'a flatMap': () => from([{ events }]).flatMap((calendar) => calendar.events),
  'an array beside an iterator': () => from(events).concat(pure(() => [].values())),
};

describe.each(Object.entries(SOURCES))('on %s, a where does not refuse a row that is dropped', (_name, source) => {
  const later = (query) => query.where('at', '>', since).map((row) => row.id);

  gives('by a search', () => later(source().search('meet', 'kind')), [1]);
  gives('by a search, after another where', () => later(source().search('meet', 'kind').where('id', '<', 9)), [1]);
  gives('by a join', () => later(source().join(rooms, { on: { id: 'event' }, as: 'room' })), [1]);
  gives('by a semiJoin', () => later(source().semiJoin(rooms, { on: { id: 'event' } })), [1]);
  gives('by a filter that cannot move', () => {
    const wanted = 'meeting';
    const marked = source().extend({ isWanted: (row) => row.kind === wanted });
    return later(marked.filter((row) => row.isWanted));
  }, [1]);
  gives(
    'from the right side of a join',
    () =>
      later(
        from([{ at: since }])
          .where('at', '>', since)
          .semiJoin(source(), { on: { at: 'at' } }),
      ),
    [],
  );
  refuses(
    'but does refuse one that reaches it',
    (set) => set(later(source().search('holi', 'kind'))).toArray(),
    'NOT_COMPARABLE',
  );
});

returns(
  'a where does not refuse a row of an array that a limit spares it',
  (set) => set(from(events).orderBy('id').where('at', '>', since).limit(1)).toArray(),
  [events[0]],
);

const tasks = [
  { id: 1, due: null },
  { id: 2, due: '2024-01-01' },
];
const TASK_SOURCES = {
  'an array': () => from(tasks),
  'a table': () => from(table(tasks)),
  'an iterator': () => from(tasks.values()),
  'a source()': () => from(source({ label: 'tasks', scan: () => tasks })),
  'a stream': () => from(jsonLines(new Blob([tasks.map((task) => JSON.stringify(task)).join('\n')]).stream())),
};
/** Each gives the first task first, and the where after it moves ahead of it. */
const STEPS = {
  'a sort': (query) => query.orderBy('id'),
  'a group': (query) => query.groupBy('id', 'due').aggregate({ n: count() }),
  'a rollup': (query) => query.groupBy('id', 'due').rollup({ n: count() }).orderBy('id'),
  'a window': (query) => query.window({ partitionBy: ['due'] }, { n: rowNumber() }),
  'a join': (query) => query.join([{ id: 1 }], { on: 'id', as: 'owner' }),
};

describe.each(Object.entries(TASK_SOURCES))('on %s, where text is compared with a date', (_name, tasksOf) => {
  for (const [name, step] of Object.entries(STEPS)) {
    // No subtotal passes the second part, so the condition can pass a rollup.
    const condition = {
      and: [
        ['due', '!=', day],
        {
          or: [
            ['id', '=', 1],
            ['due', '=', day],
          ],
        },
      ],
    };
    asItIs(`a where after ${name} does not refuse a row that is never reached`, async (set) => {
      assert.equal(await set(step(tasksOf()).where(condition).map('id')).first(), 1);
      await set(step(tasksOf()).where(condition).limit(1)).analyze();
    });
  }

  asItIs('a where after a sort refuses a row that is reached, after the effects that come first', async (set) => {
    const logged = [];
    const log = vi.spyOn(console, 'log').mockImplementation((id) => logged.push(id));
    const query = set(tasksOf().orderBy('id').where('due', '!=', day));
    await assertRefusal(() => query.peek((task) => console.log(task.id)).count(), 'NOT_COMPARABLE');
    log.mockRestore();
    assert.deepEqual(logged, [1]);
  });
});

it('keeps the top-k of a file behind a where', () => {
  const query = TASK_SOURCES['a stream']().orderBy('id').where('due', '!=', day).limit(1);
  assert.match(query.explain(), /topK\(1 by id\)/);
});

class Member {
  constructor(
    readonly id: number,
    readonly address?: { city: string },
  ) {}

  get city() {
    return this.address.city;
  }
}

onArrays('a where does not throw in the getter of a row that is dropped', async (set) => {
  const members = from([new Member(1, { city: 'Oslo' }), new Member(2)]);
  const inOslo = (query) => set(query).where('city', '=', 'Oslo').map('id');
  assert.deepEqual(await inOslo(members.semiJoin([{ id: 1 }], { on: 'id' })).toArray(), [1]);
  assert.equal(await inOslo(members.orderBy('id')).first(), 1);
  await assert.rejects(async () => inOslo(members.orderBy('id')).toArray(), TypeError);
});

always('a query with an effect is not run again', async (set) => {
  const seen = [];
  const query = from(events).peek((row) => seen.push(row.id));
  await assertRefusal(() => set(query).where('at', '>', since).toArray(), 'NOT_COMPARABLE');
  assert.deepEqual(seen, [1, 2]);
});

describe('bounds that contradict each other only as text', () => {
  const prices = from([{ price: new Decimal(5) }]);
  refuses('in between', (set) => set(prices).where('price', 'between', ['2', '10']).count(), 'NOT_COMPARABLE');
  refuses(
    'in two steps',
    (set) => set(prices).where('price', '>', '2').where('price', '<', '10').count(),
    'NOT_COMPARABLE',
  );
});

returns(
  "'in' takes a MobX store's set",
  (set) =>
    set(from(events))
      .where('id', 'in', observable.set([2]))
      .toArray(),
  [events[1]],
);
