// Jest runs a test in a realm of its own, so what Node's modules give it fails `instanceof`.
import { readdir, stat, writeFile } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { count, desc, from, groupingBy, QuernError, range } from 'quern';
import { of } from 'quern/lite';
import { csv, FileError, jsonLines, parquet, writeCsv, writeParquet } from 'quern/node';
import { postgres, toSql, trino } from 'quern/sql';

const SALES = [
  { region: 'north', amount: 1, at: new Date(0), tags: ['a'] },
  { region: 'south', amount: 5, at: new Date(1000), tags: ['b'] },
  { region: 'north', amount: 3, at: new Date(0), tags: ['a'] },
];

test('the types are there', () => {
  const top: number[] = from(SALES).orderBy(desc('amount')).limit(2).map('amount').toArray();
  expect(top).toStrictEqual([5, 3]);
  // @ts-expect-error
  expect(() => of(1).limit('1')).toThrow(QuernError);
});

test.each([true, false])("Node's arrays, objects, dates and sets are like the test's own (compile: %s)", (compile) => {
  const foreign = structuredClone(SALES);
  expect(foreign).not.toBeInstanceOf(Array);
  const sales = from(foreign).options({ compile });
  expect(sales.union(SALES).count()).toBe(3);
  expect(sales.where('at', '=', new Date(0)).extend({ n: 'amount' }).sum('n')).toBe(4);
  expect(sales.where('region', 'in', structuredClone(new Set(['south']))).count()).toBe(1);
  expect(sales.join(SALES, { on: { at: 'at', tags: 'tags' }, as: 'other' }).count()).toBe(5);
  expect(sales.maxBy('at')?.amount).toBe(5);
});

test("Node's dates go into SQL", () => {
  const sales = trino({ server: 'http://never-asked.invalid', catalog: 'c', schema: 's', user: 'test' }).table(
    'sales',
    { at: 'date' },
  );
  const since = (at: Date) => toSql(sales.where('at', '>', at));
  expect(since(structuredClone(new Date(5)))).toEqual(since(new Date(5)));
});

test("Node's promises are sources, and a failed one waits until it is read", async () => {
  expect(await from(readdir('.')).some((name) => name === 'package.json')).toBe(true);
  const missing = from(setTimeout(20, ['first'])).concat(readdir('no-such-folder'));
  await expect(missing.count()).rejects.toMatchObject({ code: 'ENOENT' });
});

test("Node's errors keep their messages", async () => {
  const client = { query: () => stat('no-such-file'), connect: () => stat('no-such-file'), totalCount: 0 };
  const failed = postgres(client as never)
    .table('sales', { amount: 'number' })
    .count();
  await expect(failed).rejects.toThrow(/(?<!Error): ENOENT/);
  await expect(csv('no-such-file').count()).rejects.toThrow(FileError);
});

test('files are written and read', async () => {
  await writeCsv(from(structuredClone(SALES)).select('amount', 'at'), 'sales.csv');
  const sales = csv('sales.csv', { columns: { amount: 'number', at: 'date' } });
  expect(await sales.first()).toStrictEqual({ amount: 1, at: new Date(0) });
  await writeFile('bad.jsonl', Buffer.from([0xff, 0x0a]));
  await expect(jsonLines('bad.jsonl').count()).rejects.toMatchObject({ code: 'FILE_ENCODING' });
});

test.each(['snappy', 'gzip'] as const)('Parquet is written and read with %s', async (compression) => {
  await writeParquet(from(structuredClone(SALES)), 'sales.parquet', { compression });
  expect(await parquet('sales.parquet').where('at', '=', new Date(1000)).toArray()).toStrictEqual([SALES[1]]);
});

test('threads work', async () => {
  const sales = from(SALES).parallel({ workers: 1 });
  expect(await sales.filter((sale) => sale.amount > 1).toArray()).toEqual(SALES.slice(1));
  expect(await sales.collect(groupingBy('at', count()))).toEqual(
    new Map([
      [new Date(0), 2],
      [new Date(1000), 1],
    ]),
  );
  const failing = range(0, 3)
    .parallel({ workers: 1 })
    .map((n) => n.toFixed(-1));
  await expect(failing.toArray()).rejects.toThrow(RangeError);
});
