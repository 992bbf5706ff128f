import assert from 'node:assert/strict';
import { Temporal } from '@js-temporal/polyfill';
import Big from 'big.js';
import BigNumber from 'bignumber.js';
import { ObjectId } from 'bson';
import dayjs from 'dayjs';
import durations from 'dayjs/plugin/duration.js';
import utc from 'dayjs/plugin/utc.js';
import Decimal from 'decimal.js';
import { DateTime, Duration, Interval } from 'luxon';
import { asc, count, countDistinct, defineValue, denseRank, desc, from, groupingBy, max, of, sum } from 'quern';
import { Temporal as OtherTemporal } from 'temporal-polyfill';
import { describe } from 'vitest';
import { always, assertRefusal, refuses, returns } from '../behaviour/modes.js';

dayjs.extend(utc);
dayjs.extend(durations);

class Version {
  #parts: number[];
  constructor(text: string) {
    this.#parts = text.split('.').map(Number);
  }
  get parts() {
    return this.#parts;
  }
}
defineValue(Version, { key: (version) => version.parts });

const hex = (n: number) => n.toString(16).padStart(24, 'a');
const DIGITS = ['-2.5', '0.1', '0.10000000000000000001', '10'];
const DAYS = ['-000001-12-31', '0999-01-01', '2024-02-29', '+010000-01-01'];
const temporals = (name, T) => ({
  [`${name} PlainDate`]: (n) => T.PlainDate.from(DAYS[n]),
  [`${name} PlainDateTime`]: (n) => T.PlainDateTime.from(`2024-01-01T09:00:00${['', '.000000001', '.25', '.5'][n]}`),
  [`${name} PlainTime`]: (n) => T.PlainTime.from({ hour: 7 * n }),
  [`${name} PlainYearMonth`]: (n) => T.PlainDate.from(DAYS[n]).toPlainYearMonth(),
  [`${name} PlainMonthDay`]: (n) => T.PlainMonthDay.from(['01-09', '01-10', '02-29', '11-01'][n]),
  [`${name} Instant`]: (n) => T.Instant.fromEpochNanoseconds([-1n, 0n, 1n, 1_000_000n][n]),
  [`${name} ZonedDateTime`]: (n) => T.Instant.fromEpochMilliseconds(n).toZonedDateTimeISO(n % 2 ? 'UTC' : 'Asia/Tokyo'),
  [`${name} Duration`]: (n) => T.Duration.from(['-PT1S', 'PT90M', 'PT2H', 'P1D'][n]),
});

/** For each type, a function that makes a new instance of its nth value, in ascending order. */
const TYPES = {
  'decimal.js': (n) => new Decimal(DIGITS[n]),
  'a clone of decimal.js': (n) => new (Decimal.clone({ precision: 2 }))(DIGITS[n]),
  'big.js': (n) => new Big(DIGITS[n]),
  'a clone of big.js': (n) => new (Big())(DIGITS[n]),
  'bignumber.js': (n) => new BigNumber(DIGITS[n]),
  'a clone of bignumber.js': (n) => new (BigNumber.clone())(DIGITS[n]),
  ObjectId: (n) => new ObjectId(hex(n)),
  dayjs: (n) => dayjs(n * 1000),
  'a duration of dayjs': (n) => dayjs.duration(n, 'hours'),
  'a DateTime of Luxon': (n) => DateTime.fromMillis(n),
  'a Duration of Luxon': (n) => Duration.fromObject({ hours: n / 2 }),
  'an Interval of Luxon': (n) => Interval.after(DateTime.fromMillis(0), n),
  ...temporals('@js-temporal/polyfill', Temporal),
  ...temporals('temporal-polyfill', OtherTemporal),
  'a defined class': (n) => new Version(['1.2', '1.9', '1.10', '2'][n]),
};

describe.each(Object.entries(TYPES))('%s', (_name, make) => {
  const NS = [2, 0, 3, 1, 2, 0];
  const rows = () => from(NS.map((n) => ({ n, v: make(n) })));
  const values = (...ns) => from(ns.map(make));

  always('is compared by value in where', async (set) => {
    const passing = (operator, operand) => set(rows().where('v', operator, operand).map('n')).toArray();
    assert.deepEqual(await passing('=', make(2)), [2, 2]);
    assert.deepEqual(await passing('!=', make(2)), [0, 3, 1, 0]);
    assert.deepEqual(await passing('<', make(2)), [0, 1, 0]);
    assert.deepEqual(await passing('<=', make(1)), [0, 1, 0]);
    assert.deepEqual(await passing('>', make(1)), [2, 3, 2]);
    assert.deepEqual(await passing('>=', make(3)), [3]);
    assert.deepEqual(await passing('between', [make(1), make(2)]), [2, 1, 2]);
    assert.deepEqual(await passing('in', [make(1), make(3)]), [3, 1]);
    assert.deepEqual(await passing('not in', new Set([make(0), make(2)])), [3, 1]);
    const narrowed = rows().where('v', '=', make(2)).where('v', '>', make(1)).where('v', '<=', make(2));
    assert.equal(await set(narrowed).count(), 2);
    assert.equal(await set(rows().where((row) => [row.v], 'includes', make(0))).count(), 2);
  });

  always('is a key of joins, groups and sets', async (set) => {
    const others = [1, 2].map((m) => ({ m, v: make(m) }));
    const joined = rows()
      .where('v', '>', make(1))
      .join(others, { on: { v: 'v' }, as: 'other' });
    assert.deepEqual(await set(joined.map(['other', 'm'])).toArray(), [2, 2]);
    assert.equal(await set(rows().semiJoin(others, { on: { v: 'v', n: 'm' } })).count(), 3);
    assert.deepEqual(await set(rows().groupBy('v').aggregate({ n: count() }).map('n')).toArray(), [2, 2, 1, 1]);
    assert.deepEqual(await set(rows().distinct('v').map('n')).toArray(), [2, 0, 3, 1]);
    assert.equal(
      await set(
        rows()
          .map(({ v }) => ({ inside: [v] }))
          .distinct(),
      ).count(),
      4,
    );
    assert.equal(await set(values(0, 1, 1).union(values(1, 2))).count(), 3);
    assert.equal(await set(values(0, 1, 1).intersect(values(1, 2))).count(), 1);
    assert.equal(await set(values(0, 1, 3).except(values(1, 2))).count(), 2);
    assert.equal(await set(rows()).collect(countDistinct('v')), 4);
    await assertRefusal(() => set(rows()).toMap('v'), 'DUPLICATE_KEY');

    const twins = [make(2), make(2)];
    const [kept, ...rest] = await set(from(twins)).toSet();
    assert.ok(kept === twins[0] && rest.length === 0);
    assert.equal((await set(from(twins)).collect(groupingBy((v) => v, count()))).get(twins[0]), 2);
  });

  always('has an order', async (set) => {
    assert.deepEqual(await set(rows().orderBy('v').map('n')).toArray(), [0, 0, 1, 2, 2, 3]);
    assert.deepEqual(await set(rows().orderBy(desc('v')).limit(3).map('n')).toArray(), [3, 2, 2]);
    assert.deepEqual(
      await set(
        rows()
          .orderBy(({ v }) => [1, v])
          .map('n'),
      ).toArray(),
      [0, 0, 1, 2, 2, 3],
    );
    const ranked = rows().window({ orderBy: ['v'] }, { rank: denseRank() });
    assert.deepEqual(await set(ranked.map('rank')).toArray(), [3, 1, 4, 2, 3, 1]);
    assert.equal((await set(rows()).minBy('v')).n, 0);
    assert.equal((await set(rows()).maxBy('v')).n, 3);

    const all = [1, 3, 0].map(make);
    assert.equal(await set(from(all)).min(), all[2]);
    assert.equal(await set(from(all)).max(), all[1]);
    const running = from(all.map((v) => ({ v }))).window({ rows: [1, 0] }, { top: max('v') });
    assert.deepEqual(await set(running.map((row) => all.indexOf(row.top))).toArray(), [0, 1, 1]);
  });

  always('sorts when there are many', async (set) => {
    const many = Array.from({ length: 120 }, (_, at) => ({ n: (at * 7) % 4, v: make((at * 7) % 4) }));
    const sorted = await set(
      from([{ n: 4 }, ...many])
        .orderBy('v')
        .map('n'),
    ).toArray();
    assert.deepEqual(sorted, [...many.map(({ n }) => n).sort(), 4]);
  });
});

const positionsInOrder = (set, values, key = asc) => set(from(values).indexed().orderBy(key('1')).map('0')).toArray();
const passing = (set, value, operator, operand) => set(of({ value }).where('value', operator, operand)).count();

describe('values that are one', () => {
  const day = Temporal.PlainDate.from('2024-02-29');
  const instant = Temporal.Instant.fromEpochMilliseconds(5);
  const groups = {
    one: [1, new Decimal('1.0'), new Big('1.00'), new BigNumber('10e-1')],
    'a tenth': [0.1, new Decimal('0.1'), new Big('.10')],
    zero: [0, new Decimal('-0'), new Big('-0'), new BigNumber('-0')],
    NaN: [Number.NaN, new Decimal(Number.NaN), new BigNumber(Number.NaN)],
    infinity: [-Infinity, new Decimal(-Infinity), new BigNumber(-Infinity)],
    'a large whole number': [2 ** 70, new Decimal(String(2n ** 70n))],
    'many digits': [new Decimal('1.00000000000000000001'), new Big('1.000000000000000000010')],
    'an id': [hex(1), new ObjectId(hex(1))],
    'a moment': [
      new Date(5),
      dayjs(5),
      dayjs(5).utcOffset(120),
      DateTime.fromMillis(5, { zone: 'Asia/Tokyo' }),
      instant,
      instant.toZonedDateTimeISO('America/Lima'),
    ],
    'an invalid date': [new Date(Number.NaN), dayjs('no'), DateTime.invalid('no')],
    'a day': [day, day.withCalendar('hebrew'), OtherTemporal.PlainDate.from('2024-02-29')],
    'an hour': [Temporal.Duration.from('PT60M'), Duration.fromObject({ hours: 1 }), dayjs.duration(3600_000)],
    'a year': [Temporal.Duration.from('P12M'), Duration.fromObject({ years: 1 })],
  };
  for (const [name, group] of Object.entries(groups)) {
    always(name, async (set) => {
      for (const a of group) {
        for (const b of group) {
          assert.equal(await passing(set, a, '=', b), 1);
          assert.equal(await passing(set, a, 'in', [b]), 1);
          assert.equal(await set(of([a], [b]).distinct()).count(), 1);
          assert.equal(await set(of(a).semiJoin([b], { on: [(v) => v, (v) => v] })).count(), 1);
          const [first, ...others] = await set(of(a, b, a).distinct()).toArray();
          assert.ok(Object.is(first, a) && others.length === 0);
          assert.equal((await set(of(a, b, a)).toSet()).size, 1);
        }
      }
    });
  }

  returns(
    'text keys are still found once an id stands for one',
    (set) => {
      const texts = Array.from({ length: 5000 }, (_, at) => hex(at % 10));
      return set(from([...texts, new ObjectId(hex(11)), hex(11), ...texts]).distinct()).count();
    },
    11,
  );
});

describe('corners', () => {
  always('decimals are ordered exactly among numbers and bigints', async (set) => {
    const ascending = [
      -Infinity,
      new Decimal('-1e400'),
      new Big('-0.10000000000000000001'),
      -0.1,
      new Decimal('-1e-400'),
      0n,
      new Decimal('1e-400'),
      new Decimal('0.09999999999999999999'),
      0.1,
      1e24,
      10n ** 24n - 1n,
      new Decimal('1e24'),
      10n ** 24n + 1n,
      new Decimal('1e400'),
      Infinity,
    ];
    assert.deepEqual(await positionsInOrder(set, ascending.toReversed()), [...ascending.keys()].reverse());
    for (const [at, operand] of ascending.entries()) {
      assert.equal(await set(from(ascending).where((v) => v, '<', operand)).count(), at);
    }
  });

  always('invalid values come last, and pass no ordering', async (set) => {
    for (const [invalid, valid] of [
      [new Decimal(Number.NaN), new Decimal(1)],
      [dayjs('no'), dayjs(0)],
      [DateTime.invalid('no'), new Date(0)],
      [Duration.invalid('no'), Duration.fromMillis(1)],
    ]) {
      for (const key of [asc, desc]) assert.deepEqual(await positionsInOrder(set, [invalid, valid], key), [1, 0]);
      assert.equal(await set(of(invalid, valid)).max(), valid);
      assert.equal((await passing(set, invalid, '<=', valid)) + (await passing(set, valid, '<=', invalid)), 0);
    }
  });

  returns('an id is text', (set) => passing(set, new ObjectId(hex(1)), 'endsWith', 'a1'), 1);
  returns('a word is not a decimal', (set) => passing(set, new Decimal(1), '!=', 'n/a'), 1);

  always('values that only look comparable are refused', async (set) => {
    const day = Temporal.PlainDate.from('2024-02-29');
    for (const pair of [
      [day, new Date(0)],
      [day, '2024-02-29'],
      [day, day.toPlainDateTime()],
      [day.toPlainYearMonth(), day.withCalendar('hebrew').toPlainYearMonth()],
      [dayjs(0), 0],
      [Temporal.Duration.from('PT1H'), 3600],
      [new Decimal(10), '10'],
      [new Version('1.2'), [1, 2]],
    ]) {
      for (const [a, b] of [pair, pair.toReversed()]) {
        await assertRefusal(() => passing(set, a, '=', b), 'NOT_COMPARABLE', /^where: cannot compare/);
        await assertRefusal(() => passing(set, a, 'not in', [b]), 'NOT_COMPARABLE');
        await assertRefusal(() => passing(set, a, '>', b), 'NOT_COMPARABLE');
        await assertRefusal(() => passing(set, a, 'between', [a, b]), 'NOT_COMPARABLE');
        for (const on of [{ v: 'v' }, { k: 'k', v: 'v' }, [({ k, v }) => [k, v], ({ k, v }) => [k, v]]]) {
          const joined = of({ k: 1, v: a }).join([{ k: 1, v: b }], { on, as: 'other' });
          await assertRefusal(() => set(joined).toArray(), 'NOT_COMPARABLE', /^join: /);
        }
      }
    }
    await assertRefusal(() => passing(set, new Decimal(10), '=', 10n), 'NOT_COMPARABLE');
    await assertRefusal(() => passing(set, new ObjectId(hex(1)), '=', hex(1).toUpperCase()), 'NOT_COMPARABLE');
    await assertRefusal(() => set(of(day, new Date(0)).sorted()).toArray(), 'NOT_COMPARABLE', /PlainDate 2024-02-29/);
    await assertRefusal(() => passing(set, dayjs(0), '=', 0), 'NOT_COMPARABLE', /a dayjs date with 0/);
  });

  always('a duration with months has no order', async (set) => {
    const [month, days] = ['P1M', 'P30D'].map((text) => Temporal.Duration.from(text));
    await assertRefusal(() => set(of(month, days).sorted()).toArray(), 'NOT_ORDERABLE', /P1M.*no fixed length/);
    await assertRefusal(() => passing(set, month, '>', days), 'NOT_ORDERABLE');
  });

  always('a test inside a key does not split a group', async (set) => {
    const moments = ['UTC', 'Asia/Tokyo'].map((zone) => DateTime.fromMillis(0, { zone }));
    const rows = from(moments.map((at) => ({ at })));
    const grouped = rows.groupBy('at').aggregate({ n: count() });
    assert.deepEqual(await set(grouped.where(['at', 'hour'], '=', 0).map('n')).toArray(), [2]);
    assert.equal(await set(rows.distinct('at').where(['at', 'hour'], '=', 9)).count(), 0);
    assert.equal(await set(from(moments).distinct().where('hour', '=', 9)).count(), 0);
  });

  returns(
    'a range frame measures moments',
    (set) => {
      const rows = [dayjs(0), DateTime.fromMillis(10), Temporal.Instant.fromEpochNanoseconds(20_000_001n)];
      const framed = from(rows.map((at) => ({ at, n: 1 }))).window(
        { orderBy: ['at'], range: [10, 0] },
        { n: sum('n') },
      );
      return set(framed.map('n')).toArray();
    },
    [1, 2, 1],
  );
});

describe('defineValue', () => {
  const classOfIds = () =>
    class {
      constructor(readonly id) {}
    };

  always('holds for a query that has already run', async (set) => {
    const Id = classOfIds();
    const rows = from([2, 1, 2].map((id) => ({ id: new Id(id) })));
    const distinct = set(rows.distinct('id'));
    const twos = set(rows.where('id', '=', new Id(2)).where('id', 'in', [new Id(2)]));
    const later = set(rows.where('id', '>', new Id(1)));
    for (let run = 0; run < 12; run++) assert.deepEqual([await distinct.count(), await twos.count()], [3, 0]);
    await assertRefusal(() => later.count(), 'NOT_ORDERABLE', /defineValue/);
    defineValue(Id, { key: ({ id }) => id });
    assert.deepEqual([await distinct.count(), await twos.count(), await later.count()], [2, 2, 2]);
  });

  always('covers subclasses, and keeps classes apart', async (set) => {
    const [UserId, OrderId] = [classOfIds(), classOfIds()];
    class AdminId extends UserId {}
    for (const type of [UserId, OrderId]) defineValue(type, { key: ({ id }) => id });
    assert.equal(await set(of(new UserId(1), new AdminId(1), new OrderId(1), 1).distinct()).count(), 3);
  });

  always('takes keys that hold value objects, and a collator for text', async (set) => {
    const Id = classOfIds();
    defineValue(Id, { key: ({ id }) => id });
    const prices = ['10', '9', '9.0'].map((amount) => new Id(['EUR', new Decimal(amount)]));
    assert.deepEqual(await positionsInOrder(set, prices), [1, 2, 0]);
    assert.equal(await set(from(prices).distinct()).count(), 2);
    const collated = (name) => asc(name, { collator: new Intl.Collator('en') });
    assert.deepEqual(await positionsInOrder(set, [new Id(null), new Id('B'), new Id('a')], collated), [2, 1, 0]);
  });

  always('refuses a key that would make all instances equal, or none', async (set) => {
    for (const key of [() => undefined, (id) => ({ ...id }), (id) => id]) {
      const Id = classOfIds();
      defineValue(Id, { key });
      await assertRefusal(() => set(of(new Id(1), new Id(2)).distinct()).count(), 'BAD_ARGUMENT', /^defineValue/);
    }
  });

  for (const [title, type, options] of [
    ['an instance', new Version('1'), { key: String }],
    ['Object', Object, { key: String }],
    ['a kind of date', class extends Date {}, { key: String }],
    ['a name as the key', Version, { key: 'parts' }],
  ]) {
    refuses(`refuses ${title}`, () => defineValue(type, options), 'BAD_ARGUMENT', /^defineValue: /);
  }
});

describe('an error about a dayjs date', () => {
  refuses('names the library, whose class is minified', () => of(dayjs(0)).sum(), 'NOT_A_NUMBER', /a dayjs date/);
});
