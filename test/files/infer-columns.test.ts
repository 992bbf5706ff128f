import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { csv, inferColumns } from 'quern/files';
import { expect, test } from 'vitest';

const fileOf = (cells) => new Blob([`id;v\n${cells.map((cell) => `0;${cell}\n`).join('')}`]);
const typeOf = async (cells, options?) => (await inferColumns(fileOf(cells), options)).v;

test.each([
  [['1', '-2', '0'], 'number'],
  [['1.234,5', '', 'NA'], 'number?'],
  [['0.30000000000000004', '0.10000000000000001', '1.5e-7', 'NaN'], 'number'],
  [['-$1,036.47', '5'], 'number'],
  [['2024-01-31', '31.01.2024 14:00', '03.04.2024'], 'date'],
  [['2024-01-31T00:00:00.123000Z', 'null'], 'date?'],
  [['TRUE', 'false', ''], 'boolean?'],
  [['a', ''], 'string?'],
  [[''], 'string?'],
  [[], 'string'],
])('%j is %s', async (cells, type) => expect(await typeOf(cells)).toBe(type));

test.each([
  [['10001', '00501']],
  [['1', '12345678901234567890']],
  [['9007199254740993']],
  [['100000000000000000000']],
  [['0.1234567890123456789']],
  [['1e-400', '1.5']],
  [['+442079460000']],
  [['2310009E13']],
  [['192.168.100.200']],
  [['$5', '5 €']],
  [['1.5', '1,5']],
  [['2024-01-31T00:00:00.123456Z']],
  [['03/04/2024', 'soon']],
  [['NA', 'NO']],
  [['nan']],
  [['y', 'n']],
])('%j stays text', async (cells) => expect(await typeOf(cells)).toBe('string'));

test('the last row counts as much as the first', async () => {
  const many = Array(20_000).fill('1');
  expect([await typeOf([...many, '007']), await typeOf([...many, ''])]).toEqual(['string', 'number?']);
});

test.each([
  [['03/04/2024'], { dateFormat: 'DD/MM/YYYY' }, 'date'],
  [['31/01/24'], { dateFormat: 'DD/MM/YY' }, 'date'],
  [[...Array(1000).fill('03/04/2024'), '13/04/2024'], { dateFormat: 'DD/MM/YYYY' }, 'date'],
  [['1,234'], { decimal: ',' }, 'number'],
  [['1.2.10'], { columns: { v: 'string' } }, 'string'],
])('reports what is ambiguous (%#), until an option settles it', async (cells, options, type) => {
  const message = expect.stringContaining(Object.keys(options)[0]);
  await expect(typeOf(cells)).rejects.toMatchObject({ code: 'FILE_AMBIGUOUS', line: 2, column: 'v', message });
  expect(await typeOf(cells, options)).toBe(type);
});

test('takes the options of csv, and several files', async () => {
  const files = ['a,b\n1,x\nbad\n', 'a,c\n2.5,true\n'].map((text) => new Blob([text]));
  await expect(inferColumns(files)).rejects.toMatchObject({ code: 'FILE_ROW', line: 3 });
  await expect(inferColumns(files, { onError() {} })).rejects.toMatchObject({ code: 'FILE_HEADER' });
  const all = { a: 'number', b: 'string?', c: 'boolean?' };
  expect(await inferColumns(files, { onError() {}, absentColumns: 'missing' })).toEqual(all);
  expect(await inferColumns(new Response('1,x\n'), { header: false })).toEqual({
    column1: 'number',
    column2: 'string',
  });
  await expect(inferColumns(files[1], { columns: { z: 'string' } })).rejects.toThrow('lacks z');
  await expect(inferColumns(new Blob([]))).rejects.toThrow('empty');
});

test('csv reads any file by the columns that it gives', async () => {
  const cell = fc.constantFrom(
    ...'1 1.5 1,5 1.234 1,234 $1.234 $2 007 NA x true 03/04/2024 13/04/2024 04/13/2024 2024-01-01'.split(' '),
    '',
  );
  const table = fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 2 });
  let typed = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(table, { minLength: 1, maxLength: 2 }),
      fc.constantFrom(',', ';'),
      async (tables, mark) => {
        const textOf = (rows) => [['a', 'b'], ...rows].map((cells) => `"${cells.join(`"${mark}"`)}"\n`).join('');
        const files = tables.map((rows) => Buffer.from(textOf(rows)));
        const columns = await inferColumns(files).catch((error) => void expect(error.code).toBe('FILE_AMBIGUOUS'));
        if (columns === undefined) return;
        if (Object.values(columns).some((type) => !type.startsWith('string'))) typed++;
        expect(await csv(files, { columns }).toArray()).toHaveLength(tables.flat().length);
      },
    ),
    { seed: 6, numRuns: Number(process.env.FUZZ_RUNS ?? 300) },
  );
  expect(typed).toBeGreaterThan(50);
});

test('a real file', async () => {
  const bytes = readFileSync(new URL('../../node_modules/vega-datasets/data/zipcodes.csv', import.meta.url));
  expect(await inferColumns(bytes)).toEqual({
    zip_code: 'string',
    latitude: 'number',
    longitude: 'number',
    city: 'string',
    state: 'string',
    county: 'string',
  });
});
