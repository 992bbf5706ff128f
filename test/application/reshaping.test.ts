// Value objects as the keys of the reshaping steps, and as the points of an as-of join.
import { Temporal } from '@js-temporal/polyfill';
import dayjs from 'dayjs';
import Decimal from 'decimal.js';
import { count, from } from 'quern';
import { gives, refuses } from '../behaviour/modes.js';

const day = (number) => Temporal.PlainDate.from({ year: 2024, month: 1, day: number });
const nanoseconds = (after) => Temporal.Instant.fromEpochNanoseconds(1_700_000_000_000_000_000n + BigInt(after));
const rows = [1, 2, 1].map((number) => ({ day: day(number), price: new Decimal(`${number}.0`) }));

gives('pivot', () => from(rows).groupBy('day').pivot('price', [1, 2], count()).omit('day'), [
  { 1: 2, 2: 0 },
  { 1: 0, 2: 1 },
]);
gives('pivot by the values that occur, with missing ones and value objects', () => {
  const cells = from([dayjs(0), undefined, new Decimal('2.50'), null, new Date(0)]).map((v) => ({ key: 1, v }));
  return cells.groupBy('key').pivot('v', cells.map('v').distinct().toArray(), count());
}, [{ key: 1, '1970-01-01T00:00:00.000Z': 2, null: 2, 2.5: 1 }]);
gives('rollup', () => from(rows).groupBy('day', 'price').rollup({ n: count() }).map('n'), [2, 1, 2, 1, 3]);
refuses(
  'pivot refuses values that only look like those of its selector',
  (set) => set(from(rows).groupBy('price').pivot('day', ['2024-01-01'], count())).toArray(),
  'NOT_COMPARABLE',
  /^pivot: cannot compare the Temporal.PlainDate/,
);

/** The place of each left point's match among the right points. */
const matches = (left, right, options = {}) =>
  from(left.map((at) => ({ at, key: day(1) })))
    .asOfJoin(
      right.map((at, place) => ({ at, place, key: day(1) })),
      { on: 'key', at: 'at', select: ['place'], ...options },
    )
    .map('place');

gives('asOfJoin by days', () => matches([day(1), day(12)], [day(20), day(10), day(2)]), [undefined, 1]);
gives(
  'asOfJoin by dates of several classes',
  () => matches([dayjs(9), new Date(4)], [new Date(10), dayjs(5), nanoseconds(1)], { direction: 'nearest' }),
  [0, 1],
);
gives(
  'asOfJoin by nanoseconds',
  () => matches([nanoseconds(4), nanoseconds(6)], [nanoseconds(0), nanoseconds(10)], { direction: 'nearest' }),
  [0, 1],
);
gives(
  'asOfJoin by decimals that no number stands for',
  () => matches([new Decimal('1.00000000000000000001'), 3], [2, 1, new Decimal('1.00000000000000000002')]),
  [1, 0],
);
