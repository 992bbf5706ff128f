import { csv, jsonLines, lines } from 'quern/files';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';

const read = (text, options = {}) => csv(new File([text], 'data.csv'), options).toArray();
const columns = { name: 'string', n: 'number' };
const ROWS = [
  { name: 'A', n: 1.5 },
  { name: 'B', n: 2 },
];

describe('header', () => {
  test.each(['A,1.5\nB,2\n', '\nA;1,5\nB;2', 'A\t1.5\t\nB\t2\t\n', 'sep=:\nA:1.5\nB:2\n'])(
    'false: %j',
    async (text) => {
      expect(await read(text, { header: false, columns })).toEqual(ROWS);
    },
  );

  test('false takes an empty file, and a row that repeats the first', async () => {
    expect(await read('', { header: false, columns })).toEqual([]);
    expect(await read('A,1\nA,1\n', { header: false, columns })).toHaveLength(2);
  });

  test("names replace the file's, even unnamed or repeated ones", async () => {
    expect(await read('x;x\nA;1,5\nB;2\n', { header: ['name', 'n'], columns })).toEqual(ROWS);
    expect(await read('x,,\n1,2,3\n', { header: ['a', 'b', 'c'] })).toEqual([{ a: '1', b: '2', c: '3' }]);
  });

  test.each([
    ['A,1\nB,2\n', { columns }, 'pass header: false'],
    ['1,1\n2,3\n', {}, 'pass header: false'],
    ['a,,c\n1,2,3\n', {}, 'header: [...]'],
    ['Report,,\na,b,c\n1,2,3\n', {}, 'pass skipLines'],
    ['a,b,\n1,2,3\n', {}, 'header: [...]'],
    ['A,1\nB,2\n', { header: ['name', 'n'], columns }, 'looks like data'],
    ['A,1\nB,2\n', { header: ['name', 'n'] }, 'looks like data'],
    ['a,b,c\n1,2,3\n', { header: ['name', 'n'] }, 'header has 2 names'],
    ['Name,N\nA,1\n', { header: false, columns }, 'Leave out header: false'],
    ['A,1,x\n', { header: false, columns }, 'columns must name every cell'],
    ['1,5;2\n', { header: false, columns }, 'Pass it as delimiter'],
  ])('%j with %j', (text, options, advice) => expect(read(text, options)).rejects.toThrow(advice));

  test.each([
    { header: false },
    { header: false, columns: { name: 'string', 2024: 'number' } },
    { header: ['a', 'a'] },
    { header: [] },
    { quote: "'" },
    { skipFooter: -1 },
    { timeZone: 'Mars/Olympus' },
    { absentColumns: true },
    { schema: {} },
    { fileColumn: '' },
  ])('refuses %j', (options) => {
    expect(() => csv(new Blob([]), options)).toThrow(expect.objectContaining({ code: 'BAD_ARGUMENT' }));
  });
});

describe('skipFooter', () => {
  test.each([
    ['End of report', 1],
    ['End,\n,\n\n', 1],
    ['\n"Printed, by\r\nme, today, here\r\n', 2],
    ['Total,3.5\n\nEnd\n', 3],
  ])('drops %j', async (footer, skipFooter) => {
    const text = `name,n\nA,1.5\nB,2\n${footer}`;
    await expect(read(text, { columns })).rejects.toThrow(/skipFooter|quote/);
    expect(await read(text, { columns, skipFooter })).toEqual(ROWS);
  });

  test.each([{ skipFooter: 2 }, { skipLines: 5 }])('%j may not drop the whole file', (options) =>
    expect(read('a\n1\n', options)).rejects.toThrow(`Check ${Object.keys(options)}`),
  );
});

describe('dates', () => {
  const dateOf = async (cell, options) =>
    (await read(`id;v\n0;${cell}\n`, { columns: { v: 'date' }, ...options }))[0].v;

  test.each([
    ['2024-01-15', '2024-01-14T23:00Z'],
    ['2024-07-15 12:00', '2024-07-15T10:00Z'],
    ['15.07.2024 2:00 PM', '2024-07-15T12:00Z'],
    ['2024-03-31 02:30', '2024-03-31T01:30Z'],
    ['2024-10-27 02:30', '2024-10-27T00:30Z'],
    ['2024-07-15T12:00:00Z', '2024-07-15T12:00Z'],
    ['2024-07-15 12:00:00 UTC', '2024-07-15T12:00Z'],
    ['2024-07-15 12:00-05', '2024-07-15T17:00Z'],
    ['2024/03/05 2:30:00 PM GMT+1', '2024-03-05T13:30Z'],
    ['2024/03/05 14:30 UTC-3:30', '2024-03-05T18:00Z'],
    ['Tue Mar 05 2024 14:30:00 GMT+0900 (Japan Standard Time)', '2024-03-05T05:30Z'],
  ])('%s in Berlin', async (cell, iso) =>
    expect(await dateOf(cell, { timeZone: 'Europe/Berlin' })).toEqual(new Date(iso)),
  );

  test('a count of days has a zone too', async () => {
    expect(await dateOf('45322,5', { dateFormat: 'excel', timeZone: '+05:30' })).toEqual(new Date('2024-01-31T06:30Z'));
  });

  test('a zone in letters is refused as such', () =>
    expect(dateOf('2024-01-31 14:00 IST', {})).rejects.toThrow('zone abbreviation'));
});

describe('absentColumns', () => {
  const more = { ...columns, note: 'string?' };

  test('lets only an optional column be absent', async () => {
    await expect(read('name,n\nA,1\n', { columns: more })).rejects.toThrow("absentColumns: 'missing'");
    const options = { columns: more, absentColumns: 'missing' };
    expect(await read('Title\nname;n\nA;1\n', options)).toStrictEqual([{ name: 'A', n: 1, note: undefined }]);
    await expect(read('name,note\nA,x\n', options)).rejects.toThrow('lacks n.');
  });

  test('does not take any row for the header', () =>
    expect(read('x,y\n1,2\n', { columns: { a: 'number?' }, absentColumns: 'missing' })).rejects.toThrow('lacks a'));
});

describe('schema', () => {
  test('is given whole, converted rows, whatever the query reads', async () => {
    const schema = z.strictObject({ name: z.string(), n: z.number() }).transform(({ name, n }) => ({ v: name + n }));
    const query = csv(new File(['name,n\nA,1\n'], 'a.csv'), { columns, schema, fileColumn: 'file' });
    expect(await query.map('v').toArray()).toEqual(['A1']);
    expect(await query.toArray()).toEqual([{ v: 'A1', file: 'a.csv' }]);
  });

  test('refuses rows in their place, and may be async', async () => {
    const schema = z.object({ n: z.string().refine(async (text) => text !== 'x') });
    const errors = [];
    expect(await read('n\n1\nx\n2\n', { schema, onError: (error) => errors.push(error) })).toEqual([
      { n: '1' },
      { n: '2' },
    ]);
    expect(errors).toMatchObject([{ code: 'FILE_ROW', line: 3, column: 'n', value: 'x', raw: 'x' }]);
  });

  test('succeeds with issues: null', async () => {
    const schema = { '~standard': { version: 1, vendor: 'x', validate: (value) => ({ value, issues: null }) } };
    expect(await read('n\n1\n', { schema })).toEqual([{ n: '1' }]);
    expect(await jsonLines(new Blob(['1']), { schema }).toArray()).toEqual([1]);
  });
});

describe('a rejected row', () => {
  async function rejectsOf(reader, content, options = {}) {
    const errors = [];
    await reader(new Blob([content]), { ...options, onError: (error) => errors.push(error) }).count();
    return errors;
  }

  test('has its whole text, whatever was wrong with it', async () => {
    const bad = [' "two\r\nlines" , x', 'short', 'a,1,long', '"a\nb","5" disk', 'name,n', '"open,1'];
    const errors = await rejectsOf(csv, `Title\nname,n\r\n${bad.join('\r\nfine,1\n')}`, { columns });
    expect(errors.map(({ raw, header }) => [raw, header])).toEqual(bad.map((raw) => [raw, 'name,n']));
    expect(await rejectsOf(jsonLines, '1\n {"a": \r\n')).toMatchObject([{ raw: ' {"a": ' }]);
    expect(await rejectsOf(lines, Uint8Array.of(0x61, 0xff))).toMatchObject([{ raw: 'a\uFFFD' }]);
  });

  test('can be read again under its header', async () => {
    const errors = await rejectsOf(csv, 'n;x;name\n1;;A\n-;;"B;\nC"\n', { columns });
    const kept = [errors[0].header, ...errors.map(({ raw }) => raw)].join('\n');
    expect(await read(kept, { columns: { ...columns, n: 'number?' }, missing: ['-'] })).toEqual([{ name: 'B;\nC' }]);
  });
});
