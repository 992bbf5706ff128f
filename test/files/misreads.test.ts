// Files that could be read wrongly without a sign. Each gives the right rows, or an error that names the option.
import { from } from 'quern';
import { csv, csvStream } from 'quern/files';
import { describe, expect, test } from 'vitest';
import { csvSource, outcomeOf } from '../node/files.js';

const read = (text, options = {}, name = 'data.csv') => csv(new File([text], name), options).toArray();
const doubt = (line, option) => ({ code: 'FILE_AMBIGUOUS', line, message: expect.stringContaining(option) });
/** A doubt is no bad row, so onError must not hide it. */
const onError = () => {};

describe('totals', () => {
  const columns = { name: 'string', n: 'number?' };
  const sum = (rows, options = {}) => csv(new Blob([`name,n\n${rows}`]), { columns, onError, ...options }).sum('n');
  const many = 'A,1\n'.repeat(3000);

  test.each([
    ['A,1\nB,2\nTotal,3\nSource: survey,\n', 4, 'skipFooter: 2'],
    ['A,1\nB,2\nTotal,9\n\n* rounded\n"Draft" only\n', 4, 'skipFooter: 4'],
    ['A,1\nB,2\nTotal,9\nSource: survey, 2024\n', 4, 'skipFooter: 2'],
    ['A,1\nB,2\nTotal,3\nAverage,1.5\n', 4, 'skipFooter: 2'],
    ['A,1\nB,2\nSubtotal,3\nTax,1\nTotal,4\n', 4, 'skipFooter: 3'],
  ])('with lines below them: %j', async (rows, line, option) => {
    await expect(sum(rows)).rejects.toMatchObject(doubt(line, option));
    await expect(sum(rows, { totalsRow: 'skip' })).rejects.toMatchObject(doubt(line, option));
    expect(await sum(rows, { skipFooter: Number(option.at(-1)) })).toBe(3);
  });

  test.each(['Transactions Total,3', 'Total (2 items),3', 'Summe,3', '合計,3', 'Total,3 EUR', 'Subtotal,3'])(
    'under the label of %j',
    async (last) => {
      await expect(sum(`A,1\nB,2\n${last}\n`)).rejects.toMatchObject(doubt(4, 'totalsRow'));
      expect(await sum(`A,1\nB,2\n${last}\n`, { totalsRow: 'skip' })).toBe(3);
      expect(await sum(`A,1\nB,2\n${last}\n`, { totalsRow: 'keep' })).toBe(6);
    },
  );

  test('below more rows than are kept', async () => {
    await expect(sum(`${many}Transactions Total,3000\n`)).rejects.toMatchObject(doubt(3002, 'totalsRow'));
    await expect(sum(`B,-5000\n${many}Net total,-2000\n`)).rejects.toMatchObject(doubt(3003, 'totalsRow'));
    expect(await sum(`${many}Transactions Total,3000\n`, { totalsRow: 'skip' })).toBe(3000);
    expect(await sum(`${many}Total Energies,5\n`)).toBe(3005);
    expect(await sum(`B,-5000\n${many}Total Energies,5\n`)).toBe(-1995);
  });

  test('in a file that quotes all text', async () => {
    await expect(read('"name","n"\n"A",1\n"Total",1\n')).rejects.toMatchObject(doubt(3, 'totalsRow'));
    await expect(read('name,n\n"A","1"\n"Total","1"\n')).rejects.toMatchObject(doubt(3, 'totalsRow'));
  });

  test("'skip' with nothing that it can safely drop", async () => {
    const skipping = (rows) => sum(rows, { totalsRow: 'skip' });
    expect(await skipping('A,1\nB,2\n,3\n')).toBe(3);
    expect(await skipping('A,1\nB,2\nC,4\n')).toBe(7);
    await expect(skipping('A,1\nB,2\nAll shops,3\n')).rejects.toMatchObject(doubt(4, 'skipFooter: 1'));
    await expect(skipping('A,1\nB,2\nTotal Energies,5\n')).rejects.toMatchObject(doubt(4, 'skipFooter: 1'));
    await expect(skipping(`Subtotal,0.5\n${many}Total,9\n`)).rejects.toMatchObject(doubt(3003, 'line 2 may hold'));
  });

  test('data is left alone', async () => {
    expect(await sum('A,1\nB,2\nTotal Energies,5\n')).toBe(8);
    expect(await sum('A,1\nB,2\nC,3\n')).toBe(6);
    expect(await sum('A,1\nB,2\n,3\n')).toBe(6);
    expect(await sum('Total,1\nA,\n')).toBe(1);
    expect(await read('id,name,n\n1,A,7\n2,B,7\n3,Dim sum,7\n')).toHaveLength(3);
    const rows = ['A', 'B', 'Net total'].map((name, index) => ({ name, n: index + 1 }));
    expect(await csv(csvStream(from(rows)), { columns }).toArray()).toEqual(rows);
  });

  test.each([{}, { totalsRow: 'skip' }, { skipFooter: 1 }, { skipFooter: 3 }])(
    '%j, however the file is cut',
    async (more) => {
      const bytes = Buffer.from(`name,n\n${'Total X,1\nA,1\n'.repeat(8)}All total,16\r\n\r\nNote:,\n,\n\n`);
      const outcome = (size?) => outcomeOf(csvSource(bytes, { columns, ...more }, size));
      const whole = await outcome();
      expect(whole.rows).toHaveLength(16);
      for (const size of [1, 2, 7, 30, 100]) expect(await outcome(size)).toEqual(whole);
    },
  );
});

describe('the delimiter', () => {
  const ROWS = [{ 'Length, m': '1,5', 'Mass, kg': '2,25' }];

  test.each(['\t', ';', '|'])('may be %j where commas make more cells', async (delimiter) => {
    const text = `Length, m${delimiter}Mass, kg\n1,5${delimiter}2,25\n`;
    await expect(read(text)).rejects.toMatchObject(doubt(1, 'delimiter'));
    await expect(read(text, { columns: { Length: 'number' } })).rejects.toMatchObject(doubt(1, 'delimiter'));
    expect(await read(text, { delimiter })).toEqual(ROWS);
    expect(await read(text, { columns: { 'Length, m': 'number' } })).toEqual([{ 'Length, m': 1.5 }]);
  });

  test('is settled by a name in .tsv, unless the file has no tabs', async () => {
    expect(await read('Length, m\tMass, kg\n1,5\t2,25\n', {}, 'a.TSV')).toEqual(ROWS);
    expect(await read('Length, m\n1,5\n', {}, 'a.tsv')).toEqual([{ 'Length, m': '1,5' }]);
    expect(await read('a,b\n1,5\n', {}, 'a.tsv')).toEqual([{ a: '1', b: '5' }]);
  });

  test('is still found where it is plain', async () => {
    expect(await read('a;b;c, EUR\n1;2;3,5\n')).toEqual([{ a: '1', b: '2', 'c, EUR': '3,5' }]);
    expect(await read('a,b,c|d\nx,y,p|q\n')).toEqual([{ a: 'x', b: 'y', 'c|d': 'p|q' }]);
  });
});

describe('quotes', () => {
  test.each(['\t', '|', ',', ';'])('that would swallow rows between %j', async (delimiter) => {
    const text = 'id,title,n\n1,"Heroes,5\n2,Low,6\n3,Mix 12",7\n'.replaceAll(',', delimiter);
    await expect(read(text, { onError })).rejects.toMatchObject(doubt(2, 'quote: false'));
    expect((await read(text, { quote: false })).map(({ title }) => title)).toEqual(['"Heroes', 'Low', 'Mix 12"']);
    expect(await read(text, { quote: true })).toHaveLength(1);
  });

  test('that open and close in different columns', async () => {
    await expect(read('a\tb\n"x\t1\ny\t2"\n', { onError })).rejects.toMatchObject(doubt(2, 'quote: false'));
  });

  test.each(['"Blue" Monday\t1', '"Blue\t1', '"Blue\t1"'])('in %j have a way out', async (row) => {
    await expect(read(`a\tb\n${row}\n`)).rejects.toThrow('quote: false');
    expect(Object.values((await read(`a\tb\r\n${row} \r\n`, { quote: false }))[0])).toEqual(row.split('\t'));
  });

  test('around line breaks are read as before', async () => {
    expect(await read('a,b\n1,"Main St\nAustin, TX"\n')).toEqual([{ a: '1', b: 'Main St\nAustin, TX' }]);
    expect(await read('a\tb\n1\t"x\ny"\n')).toEqual([{ a: '1', b: 'x\ny' }]);
    const rows = [{ a: '1', b: 'x\ny\tz' }];
    expect(await csv(csvStream(from(rows), { delimiter: '\t' })).toArray()).toEqual(rows);
  });
});

describe('a guess that a later row disproves', () => {
  const options = { columns: { a: 'number', b: 'number' }, onError };
  const pastSample = (row, ...last) => `a,b\n${`${row}\n`.repeat(1000)}${last.join('\n')}\n`;

  test.each([
    ['in the same column', pastSample('1.234,0', '"2.345,50",0'), 1002],
    ['in another column', pastSample('1.234,0', '0,"2,5"'), 1002],
    ['after another column has settled it', pastSample('1.234,2.5', '"2.345,50",0'), 1002],
    ['before the first cell in doubt', pastSample('1,0', '"2,5",0', '1.234,0'), 1003],
  ])('%s', (_, text, line) => expect(read(text, options)).rejects.toMatchObject(doubt(line, 'decimal')));

  test.each(['bigint', 'number?'])('in a column of %s', (a) =>
    expect(read(pastSample('1.000,0', '"2.345,00",0'), { columns: { a } })).rejects.toMatchObject(
      doubt(1002, 'decimal'),
    ),
  );

  test('in another file, whichever comes first', async () => {
    const files = [new Blob(['a,b\n1.234,0\n']), new Blob(['a,b\n"2,5",0\n'])];
    await expect(csv(files, options).toArray()).rejects.toMatchObject(doubt(2, 'decimal'));
    await expect(csv(files.toReversed(), options).toArray()).rejects.toMatchObject(doubt(2, 'decimal'));
  });

  test('is no error if nothing was read by it', async () => {
    expect((await read(pastSample('1,0', '"2,5",0'), options)).at(-1)).toEqual({ a: 2.5, b: 0 });
  });

  test('of the order of day and month', async () => {
    const text = pastSample('03/04/2024,13/04/2024', '04/13/2024,13/04/2024');
    const columns = { a: 'date', b: 'date' };
    await expect(read(text, { columns, onError })).rejects.toMatchObject(doubt(1002, 'dateFormat'));
  });
});

describe('currencies', () => {
  const amounts = async (...cells) =>
    (await read(`id|v\n${cells.map((cell) => `0|${cell}\n`).join('')}`, { columns: { v: 'number' }, onError })).map(
      ({ v }) => v,
    );

  test.each([
    [
      ['-$1,036.47', '$-5', '($2.50)', '$ (3)', '+$1,000', '7'],
      [-1036.47, -5, -2.5, -3, 1000, 7],
    ],
    [
      ['12,50 €', '-1.234\u00A0€', '€ 3-', '(4 €)'],
      [12.5, -1234, -3, -4],
    ],
    [
      ["CHF 1'200.50", '-3 CHF'],
      [1200.5, -3],
    ],
    [['R$ 1.234,56'], [1234.56]],
    [['1 234,5 zł'], [1234.5]],
  ])('%j', async (cells, values) => expect(await amounts(...cells)).toEqual(values));

  test('are not mixed, in one file or in two', async () => {
    await expect(amounts('$5', '5', '5 €')).rejects.toMatchObject(doubt(4, 'earlier cells are in $'));
    const files = ['v\n$5\n', 'v\n£5\n'].map((text) => new Blob([text]));
    await expect(csv(files, { columns: { v: 'number' } }).sum('v')).rejects.toMatchObject(doubt(2, 'is in £'));
  });

  test('do not have 1.234 taken on trust', () =>
    expect(read('id,v\n0,1.234 €\n', { columns: { v: 'number' } })).rejects.toMatchObject(doubt(2, 'decimal')));
});

test.each([
  ['PAR1\x15\x04rest', 'parquet()'],
  ['SQLite format 3\0', 'sqlite()'],
  ['<!DOCTYPE html>\n<title>Sign in</title>\n', 'a web page'],
  ['{"a":1,"b":2}\n{"a":3,"b":4}\n', 'jsonLines()'],
])('says what %j is', (text, advice) => expect(read(text)).rejects.toThrow(advice));

test('a header may start as Parquet does', async () => {
  expect(await read('PAR1,PAR2\n3,4\n')).toEqual([{ PAR1: '3', PAR2: '4' }]);
});
