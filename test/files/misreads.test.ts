// Files that could be read wrongly without a sign. Each gives the right rows, or an error that names the option.
import { from } from 'quern';
import { csv, csvStream } from 'quern/files';
import { parquet, writeParquet } from 'quern/node';
import { describe, expect, test } from 'vitest';
import { csvSource, freshPath, outcomeOf } from '../node/files.js';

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

  test.each([
    ['A,1\nTotal,5\nB,\n', 6],
    ['A,1\nB,2\nTotal,3\nC,4\n', 10],
    ['A,1\nB,2\nTotal Energies,3\nC,4\n', 10],
    ['"A",1\n"B",2\n"Total",7\n', 10],
  ])('a company may be named as in %j', async (rows, total) => expect(await sum(rows)).toBe(total));

  test('a company named Total may end a file with negative amounts, or with one other row', async () => {
    const text = `name,city,n\nB,Bonn,-5\n${'A,Kiel,1\n'.repeat(1100)}Total,Paris,7\n`;
    expect(await read(text)).toHaveLength(1102);
    expect(await read('name,city,n\nA,Paris,4\nTotal Energies,Paris,4\n')).toHaveLength(2);
  });

  test("'skip' keeps a company that is too small to be the totals, or is marked as data", async () => {
    expect(await sum('A,4\nB,2\nTotal Energies,5\n', { totalsRow: 'skip' })).toBe(11);
    expect(await sum('A,4\nTotal,1\nB,2\n', { totalsRow: 'skip' })).toBe(7);
    expect(await sum('A,4\nB,2\n"Total",9\n', { totalsRow: 'skip' })).toBe(15);
  });

  test('a sum that is no chance is refused whatever follows it', async () => {
    await expect(sum('A,10.25\nB,7\nTotal,17.25\nBudget,20\n')).rejects.toMatchObject(doubt(4, 'skipFooter: 2'));
    await expect(sum(`B,-5\n${many}Total revenue,2995\n`)).rejects.toMatchObject(doubt(3003, 'totalsRow'));
  });

  test.each([
    ['first', 'Total,3\nA,1\nB,2\n', 2],
    ['for each group', 'A,1\nB,2\nEast total,3\nC,4\nWest total,4\nD,\nE,0\n'.concat('F,0\n'.repeat(10)), 4],
    ['above many notes', `A,1\nB,2\nTotal,3\n${'Note,\n'.repeat(12)}`, 4],
    ['that have no label and do not add up', 'A,1\nB,2\n,9\n', 4],
  ])("'skip' does not pass totals %s", (_, rows, line) =>
    expect(sum(rows, { totalsRow: 'skip' })).rejects.toMatchObject(doubt(line, 'totalsRow')),
  );

  test("'skip' adds up a column whose decimal mark shows late", async () => {
    const text = `name;n\n${'A;1\n'.repeat(1100)}B;500,5\n;1600,5\n`;
    expect(await read(text, { totalsRow: 'skip' })).toHaveLength(1101);
    expect(await sum('A,5\n,5\n', { totalsRow: 'skip' })).toBe(5);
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

describe('an option that has nothing to act on', () => {
  const columns = { name: 'string', n: 'number?' };
  const outcome = (text, options, size?) => outcomeOf(csvSource(Buffer.from(text), { onError, ...options }, size));

  test.each([
    ['name,n\nA,1\nB,2\nC,7\n', { columns, skipFooter: 1 }, 4],
    ['name,n\nA,1\nB,2\nC,NA\nEnd\n', { skipFooter: 3, totalsRow: 'keep' }, 3],
    ['name,n\nA,1\n\nB,2\n\nC,7\n', { columns, skipFooter: 2 }, 6],
    ['name,n\nA,1\n', { columns, skipFooter: 1 }, 2],
    ['name,city\nA,Kiel\nB,Bonn', { skipFooter: 1 }, 3],
    ['n\n1\n2\n3\n', { skipFooter: 1 }, 4],
    ['A,1\nB,2\n', { columns, header: false, skipLines: 1 }, 1],
    ['name,n\nA,1\nB,2\n', { skipLines: 1 }, 1],
  ])('%j with %j', async (text, options, line) => {
    for (const size of [1, 5, undefined]) {
      const option = 'skipFooter' in options ? 'skipFooter' : 'skipLines';
      expect((await outcome(text, options, size)).error).toMatchObject(doubt(line, option));
    }
  });

  test.each(['All shops,3', 'Average,1.5', '\nT,2', 'Printed by,me', ',17', 'Rows: 2,5', '"Draft,1'])(
    'skipFooter still drops %j',
    async (footer) => {
      const skipFooter = footer.split('\n').length;
      expect(await read(`name,n\nA,1\nB,2\n${footer}\n`, { skipFooter })).toHaveLength(2);
    },
  );

  test("skipFooter drops the sums that 'skip' names it for", async () => {
    const text = 'a,b\n1,20\n4,30\n5,50\n';
    await expect(read(text, { totalsRow: 'skip' })).rejects.toThrow('skipFooter: 1');
    expect(await read(text, { skipFooter: 1 })).toHaveLength(2);
  });

  test.each([
    ['x,2024\nA,1\n', { columns, header: false }],
    ['x,y\nA,1\n', { columns, header: false }],
    ['Account,123\nname,n\nA,1\n', {}],
    ['Shop,Sales\nname,2024\nA,1\n', {}],
  ])('skipLines still drops the first line of %j', async (text, options) => {
    expect(await read(text, { ...options, skipLines: 1 })).toHaveLength(1);
  });

  test('header: false, even where the query reads no number', async () => {
    const count = (text, columns) => csv(new Blob([text]), { columns, header: false }).count();
    await expect(count('Shop,Sales\nA,1\n', columns)).rejects.toThrow('in place of header: false');
    await expect(count('name\nA\n', { name: 'string' })).rejects.toThrow('Leave out header: false');
    expect(await count('A,NA\nB,yes\n', { name: 'string', ok: 'boolean?' })).toBe(2);
  });

  test.each(['A,NA,', 'A,1,oops', 'A,,yes'])('header: [...] on a file that starts with %j', async (first) => {
    const options = { header: ['name', 'n', 'ok'], columns: { ...columns, ok: 'boolean?' } };
    await expect(read(`${first}\nB,2,no\n`, options)).rejects.toMatchObject(doubt(1, 'header: false'));
  });

  const lacking = (declared, inFile) =>
    read(`name,${inFile}\nA,1\n`, { columns: { name: 'string', [declared]: 'number?' }, absentColumns: 'missing' });

  test.each([
    ['amout', 'Amount'],
    ['amuont', 'amount'],
    ['discounts', 'discount'],
    ['quantety', 'quantity'],
    ['amount', 'Amount (EUR)'],
  ])('absentColumns with %j for %j', (declared, inFile) =>
    expect(lacking(declared, inFile)).rejects.toMatchObject(doubt(1, `but has "${inFile}"`)),
  );

  test.each([
    ['address2', 'address1'],
    ['priceA', 'priceB'],
    ['lat', 'last'],
    ['tax', 'total'],
  ])('absentColumns tells %j from %j', async (declared, inFile) => {
    expect(await lacking(declared, inFile)).toStrictEqual([{ name: 'A', [declared]: undefined }]);
  });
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

  test('that would swallow a short row too', async () => {
    await expect(read('a\tb\tc\n1\t"x\t1\n2\ty\n3\tz"\t1\n')).rejects.toMatchObject(doubt(2, 'quote: false'));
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
    [
      ['€ 12,-', '1.234,– €', '-3,--', '4,5-'],
      [12, 1234, -3, -4.5],
    ],
    [['CHF 5.-'], [5]],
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

test('absentColumns does not hide a misspelt column of a Parquet file', async () => {
  const path = freshPath('sales.parquet');
  await writeParquet(from([{ amount: 1 }]), path);
  const query = parquet(path, { columns: { amout: 'number?' }, absentColumns: 'missing' });
  await expect(query.sum('amout')).rejects.toThrow('but has "amount"');
});
