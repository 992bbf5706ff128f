import Big from 'big.js';
import { Decimal } from 'decimal.js';
import { decimal, from, json, oneOf, optional, parseCondition } from 'quern';
import { csv, writeCsv } from 'quern/node';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { freshPath, save } from './files.js';

const cellsOf = (type, ...cells) => {
  const text = cells.map((cell, id) => `${id};"${cell.replaceAll('"', '""')}"`).join('\n');
  return csv(save(`id;v\n${text}\n`), { columns: { id: 'number', v: type } }).map('v');
};

test('a decimal keeps every digit, however the file writes numbers', async () => {
  const values = await cellsOf(optional(decimal(Decimal)), '12.345.678.901.234.567.890,12', '(0,10)', '').toArray();
  expect(values).toEqual([new Decimal('12345678901234567890.12'), new Decimal('-0.1'), undefined]);
  expect(await cellsOf(decimal(Big), '+1.5').first()).toBeInstanceOf(Big);
});

test('lists, JSON and choices are read', async () => {
  expect(await cellsOf('string[]?', '["a","b"]', '[]', '').toArray()).toEqual([['a', 'b'], [], undefined]);
  expect(await cellsOf('number[]', '[1,2.5]').toArray()).toEqual([[1, 2.5]]);
  expect(await cellsOf(optional(json()), '{"a":[1]}', 'null').toArray()).toEqual([{ a: [1] }, undefined]);
  expect(await cellsOf(json(z.object({ at: z.coerce.date() })), '{"at":0}').toArray()).toEqual([{ at: new Date(0) }]);
  expect(await cellsOf(optional(oneOf('new', 'paid')), 'paid', '').toArray()).toEqual(['paid', undefined]);
  expect(await cellsOf(oneOf(1, 2), '2').toArray()).toEqual([2]);
});

test.each([
  [oneOf('new', 'paid'), 'lost', /line 2.*"lost" is not one of "new", "paid"/],
  [decimal(Decimal), '', /optional\(decimal/],
  [decimal(Decimal), '1e999999999', /not a number/],
  ['string[]', '[1]', /not a list such as \["a","b"\]/],
  ['number[]', '', /'number\[\]\?'/],
  [json(), '{', /is not JSON/],
  [json(z.object({ n: z.number() })), '{"n":"x"}', /refused by the schema at n/],
  [json(z.number().refine(async () => true)), '1', /async/],
])('a cell that does not fit is an error (%#)', async (type, cell, message) => {
  await expect(cellsOf(type, cell).toArray()).rejects.toMatchObject({
    code: 'FILE_ROW',
    message: expect.stringMatching(message),
  });
});

test('a bad choice drops its row even where nothing reads the column', async () => {
  const rows = csv(save('id,v\n1,new\n2,lost\n'), { columns: { id: 'number', v: oneOf('new') }, onError() {} });
  expect(await rows.count()).toBe(1);
});

test('what is written reads back', async () => {
  const rows = [{ tags: ['a,b', '"'], sizes: [1.5], price: new Decimal('12345678901234567890.125') }];
  const columns = { tags: 'string[]', sizes: 'number[]', price: decimal(Decimal) } as const;
  for (const options of [{}, { delimiter: ';', decimal: ',' } as const]) {
    const path = freshPath('rows.csv');
    await writeCsv(from(rows), path, options);
    expect(await csv(path, { columns }).toArray()).toEqual(rows);
  }
});

test('a condition on a decimal gets an instance, and one on JSON only tests for a missing value', () => {
  const columns = { price: decimal(Big), meta: json() };
  expect(parseCondition(['price', '>', '+0.10'], columns)).toEqual(['price', '>', new Big('0.1')]);
  expect(() => parseCondition(['price', '>', '1e99999'], columns)).toThrow(/at \$\[2\]/);
  expect(() => parseCondition(['meta', '=', '{}'], columns)).toThrow(/Write null/);
});

test('decimal refuses a function that is no class when the type is made', () => {
  expect(() => decimal((digits) => new Decimal(digits))).toThrow(/Pass the class itself/);
});
