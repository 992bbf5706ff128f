import { describe, expect, test } from 'vitest';
import { csvError, csvSource, outcomeOf, readCsv, rowsOf, save } from './files.js';

const columns = { name: 'string', unit_price: 'number' };
const ROWS = [
  { name: 'Tea, green', unit_price: 1234.5 },
  { name: 'Café', unit_price: -2 },
];

describe('a file as people save it', () => {
  test.each([
    ['clean', 'name,unit_price\n"Tea, green",1234.5\nCafé,-2\n'],
    ['mixed line ends', 'name,unit_price\r"Tea, green",1234.5\r\nCafé,-2'],
    ['semicolons and decimal commas', 'name;unit_price\nTea, green;1.234,5\nCafé;-2\n'],
    ['tabs', 'name\tunit_price\nTea, green\t1 234,5\nCafé\t−2\n'],
    ['bars', "name|unit_price\nTea, green|1'234.5\nCafé|2-\n"],
    ['a sep line', 'sep=:\r\nname:unit_price\r\nTea, green:1,234.50\r\nCafé:(2)\r\n'],
    ['all quoted', '"name","unit_price"\n"Tea, green","1234.5"\n"Café","-2"\n'],
    ['padding', ' name , unit_price\n "Tea, green" , 1234.5 \n\tCafé  ,-2\n'],
    ['empty rows', '\n\nname,unit_price\n,\n"Tea, green",1234.5\n  \nCafé,-2\n,,,\n\n'],
    ['title rows', '"Prices" for May, 2024\nname;\n\nname;unit_price\nTea, green;1234,5\nCafé;-2\n'],
    ['header case and words', 'Unit Price ,NAME\n1234.5,"Tea, green"\n-2,Café\n'],
    ['other columns, even repeated', 'x,name,x,unit_price,\n1,"Tea, green",2,1234.5,note\n1,Café,2,-2,\n'],
    ['trailing delimiters in the rows alone', 'name,unit_price\n"Tea, green",1234.5,\nCafé,-2,\n'],
  ])('%s', async (_, text) => expect(await readCsv(text, { columns })).toEqual(ROWS));

  test.each([
    ['a;b\n1,5;2,5\n', [{ a: '1,5', b: '2,5' }]],
    ['a, in EUR;b\n1;2\n', [{ 'a, in EUR': '1', b: '2' }]],
    ['a,"b;c"\n1,"2;3"\n', [{ a: '1', 'b;c': '2;3' }]],
    ['a,b,\n1,,\n', [{ a: '1', b: '' }]],
    [',a\n0,x\n', [{ '': '0', a: 'x' }]],
    ['a\n" x "\n\n""\n', [{ a: ' x ' }, { a: '' }]],
    [`${'\n'.repeat(300)}a\n1\n`, [{ a: '1' }]],
    ['a,b\n', []],
    ['', []],
  ])('without columns: %j', async (text, rows) => expect(await readCsv(text)).toEqual(rows));

  test('options settle what the file does not', async () => {
    expect(await readCsv('Title\nof two lines\na,b\n1,2\n', { skipLines: 2 })).toEqual([{ a: '1', b: '2' }]);
    expect(await readCsv('a,b;c\n1,2;3\n', { delimiter: ';' })).toEqual([{ 'a,b': '1,2', c: '3' }]);
    expect(await readCsv('a,b\n 1 , 2\n', { trim: false })).toEqual([{ a: ' 1 ', b: ' 2' }]);
    expect(await readCsv("'@a\n'=1\n'tis\n", { unescapeFormulas: true })).toEqual([{ '@a': '=1' }, { '@a': "'tis" }]);
    expect(await readCsv('a,b\n-,-99\n', { columns: { a: 'string?', b: 'number?' }, missing: ['-', '-99'] })).toEqual([
      { a: undefined, b: undefined },
    ]);
  });

  test.each(["'=1+1", "'@home'", "'-'", "'+44 20", "''=1", "' -a", "'tis"])('keeps the apostrophe in %s', async (a) => {
    expect(await readCsv(`${a}\n${a}\n`)).toEqual([{ [a]: a }]);
    expect(await readCsv(`a\n"${a}"\n`, { columns: { a: 'string?' } })).toEqual([{ a }]);
  });

  test('a title is not taken for the header of the one declared column', async () => {
    expect(await readCsv('Sales\nid;sales\n1;2\n', { columns: { sales: 'string' } })).toEqual([{ sales: '2' }]);
  });

  test('nor is a row of data that starts with its name', async () => {
    const rows = await readCsv('tag\na\ntag|x\nb\n', { columns: { tag: 'string' } });
    expect(rows.map(({ tag }) => tag)).toEqual(['a', 'tag|x', 'b']);
  });

  test('an exact name wins over a loose one', async () => {
    expect(await readCsv('ID,id\n1,2\n', { columns: { id: 'number' } })).toEqual([{ id: 2 }]);
  });

  test('any string is a name', async () => {
    const [row] = await readCsv('__proto__,constructor\n2024-01-01,b\n', {
      columns: { ['__proto__']: 'date', constructor: 'string' },
    });
    expect(Object.entries(row)).toEqual([
      ['__proto__', new Date('2024-01-01')],
      ['constructor', 'b'],
    ]);
    expect(Object.getPrototypeOf(row)).toBe(Object.prototype);
  });

  test('a last row of totals needs a decision, and one in the middle is data', async () => {
    const text = 'name,unit_price\nTotal,1\nTea,2\nTotal,3\n\n';
    const pricesWith = async (totalsRow) => (await readCsv(text, { columns, totalsRow })).map((row) => row.unit_price);
    expect(await csvError(text, { columns, onError() {} })).toMatchObject({ code: 'FILE_AMBIGUOUS', line: 4 });
    expect(await pricesWith('skip')).toEqual([1, 2]);
    expect(await pricesWith('keep')).toEqual([1, 2, 3]);
  });
});

describe('errors', () => {
  test.each([
    ['name,unit_price\n"a\nb",1\n\nc,x\n', { columns }, ['FILE_ROW', 5, 'unit_price', 'x'], 'not a number'],
    ['name,unit_price\na,\n', { columns }, ['FILE_ROW', 2, 'unit_price', ''], "'number?'"],
    ['a,b,c\n1,2\n', {}, ['FILE_ROW', 2, 'c', '1,2'], 'has 2 cells'],
    ['a,b\n1,2\n1,2,\n', {}, ['FILE_ROW', 3, 3, '1,2,'], 'needs quotes'],
    ['a,b\n1,"2\n3,4\n', {}, ['FILE_ROW', 2, 2, '"2'], 'never closed'],
    ['a,b\n"5" disk,2\n', {}, ['FILE_ROW', 2, 1, '"5" disk,2'], 'written twice'],
    ['a,b\n1,2\n\uFEFFa,b\n', {}, ['FILE_ROW', 3, undefined, 'a,b'], 'header is repeated'],
    ['Title\na,b\n1,2\n', {}, ['FILE_ROW', 2, 2, 'a,b'], 'skipLines'],
    ['Title\na;b\n1;2\n', {}, ['FILE_AMBIGUOUS', 1, undefined, 'Title'], 'skipLines'],
    ['Group,,Other\na,b,c\n', {}, ['FILE_HEADER', 1, 2, ''], 'skipLines'],
    ['a,b;c\n1,2;3\n', {}, ['FILE_AMBIGUOUS', 1, undefined, 'a,b;c'], 'delimiter'],
    ['a,b,a\n', {}, ['FILE_HEADER', 1, 3, 'a'], 'column 1'],
    ['Name,NAME,unit_price\n', { columns }, ['FILE_HEADER', 1, 2, 'NAME'], 'Rename'],
    ['Title\nname;cost\n', { columns }, ['FILE_HEADER', 2, 'unit_price', ['name', 'cost']], 'lacks unit_price'],
    ['name,unit_price\n', { columns, skipLines: 1 }, ['FILE_HEADER', 2, undefined, undefined], 'Check skipLines'],
    ['', { columns }, ['FILE_HEADER', 1, undefined, undefined], 'empty'],
    [Buffer.from('a,b\n1,\xe9\n', 'latin1'), {}, ['FILE_ENCODING', 2, 'b', '\uFFFD'], 'encoding'],
    [Buffer.from('a,\xe9\n', 'latin1'), { columns: { é: 'string' } }, ['FILE_ENCODING', 1, 3, 'a,\uFFFD'], 'encoding'],
  ])('%j', async (text, options, place, advice) => {
    const error = await csvError(text, options);
    expect([error.code, error.line, error.column, error.value]).toEqual(place);
    expect(error.message).toContain(`${error.file}, line ${error.line}`);
    expect(error.message).toContain(advice);
  });

  test('onError loses only the bad rows, even after a stray or open quote', async () => {
    const lines = [];
    const text = 'name,unit_price\n"5" disk,1\na,2\n"open,3\n"b",4\nc\nd,x\n"never,5\ne,6\n';
    const rows = await readCsv(text, { columns, onError: (error) => lines.push(error.line) });
    expect(rows.map((row) => row.name)).toEqual(['a', 'b', 'e']);
    expect(lines).toEqual([2, 4, 6, 7, 8]);
  });

  test('an open quote is refused at the limit, not at the end of the file', async () => {
    let read = 0;
    const options = { maxLineLength: 1000, onProgress: ({ bytesRead }) => (read = bytesRead) };
    const { rows, error } = await outcomeOf(csvSource(save(`a,b\n1,2\n3,"4\n${'5,6\n'.repeat(500_000)}`), options));
    expect(rows).toEqual([{ a: '1', b: '2' }]);
    expect(error).toMatchObject({ code: 'FILE_ROW', line: 3, message: expect.stringContaining('quote is left open') });
    expect(read).toBeLessThan(100_000);
  });

  test.each([{ delimiter: '' }, { decimal: ';' }, { dateFormat: 'iso' }, { columns: { a: 'int' } }, { a: 'number' }])(
    'refuses the options %j',
    (options) => expect(() => csvSource('a.csv', options)).toThrow(expect.objectContaining({ code: 'BAD_ARGUMENT' })),
  );
});

describe('when the plan reads only some columns', () => {
  const both = { a: 'number', b: 'number' };

  test('the others are not converted', async () => {
    expect(await rowsOf(csvSource(save('a,b\n1,x\n'), { columns: both }), ['a', 'other'])).toStrictEqual([{ a: 1 }]);
  });

  test('onError skips the same rows', async () => {
    const source = csvSource(save('a,b\n1,x\n2,3\n'), { columns: both, onError() {} });
    expect(await rowsOf(source, ['a'])).toStrictEqual([{ a: 2 }]);
    expect(await rowsOf(source, [])).toStrictEqual([{}]);
  });

  test('the others still settle the decimal mark', async () => {
    expect(await rowsOf(csvSource(save('a;b\n1.234;2,5\n'), { columns: both }), ['a'])).toEqual([{ a: 1234 }]);
  });

  test.each([64, 4096, 65_536])('the first 1000 rows decide and no others, in chunks of %i', async (size) => {
    const withClueInRow = (row) => save(`a;b\n1,234;0\n${'0;0\n'.repeat(row - 2)}0;2,5\n`);
    const firstOf = async (row) => {
      const { rows, error } = await outcomeOf(csvSource(withClueInRow(row), { columns: both }, size), ['a']);
      return error?.code ?? rows[0].a;
    };
    expect([await firstOf(1000), await firstOf(1001)]).toEqual([1.234, 'FILE_AMBIGUOUS']);
  });
});

test('names the option for a lone column with decimal commas', async () => {
  const columns = { price: 'number' };
  expect((await csvError('price\n1,5\n2\n', { columns })).message).toContain("pass delimiter: ';'");
  expect(await readCsv('price\n1,5\n2\n', { columns, delimiter: ';' })).toEqual([{ price: 1.5 }, { price: 2 }]);
});
