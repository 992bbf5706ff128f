// A `where` refuses a value that it cannot compare. Planning must neither add that error nor hide it.
import assert from 'node:assert/strict';
import Decimal from 'decimal.js';
import { observable } from 'mobx';
import { from } from 'quern';
import { Temporal } from 'temporal-polyfill';
import { describe } from 'vitest';
import { always, assertRefusal, gives, refuses, returns } from '../behaviour/modes.js';

const day = Temporal.PlainDate.from('2024-01-01');
const since = new Date(0);
const events = [
  { id: 1, kind: 'meeting', at: new Date(5) },
  { id: 2, kind: 'holiday', at: day },
];
const rooms = [{ event: 1, at: day }];

const SOURCES = { 'an array': () => from(events), 'an iterator': () => from(() => events.values()) };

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
