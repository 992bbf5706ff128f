import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readDate, readPlainDate } from '../../src/files/csv/dates.js';
import { readNumber, readPlainNumber } from '../../src/files/csv/numbers.js';
import { csvError, readCsv } from './files.js';

const fileOf = (cells) => `id;v\n${cells.map((cell) => `0;${cell}\n`).join('')}`;
const read = async (type, cells, options = {}) =>
  (await readCsv(fileOf(cells), { columns: { v: type }, ...options })).map((row) => row.v);
const refusal = (type, cells, options = {}) => csvError(fileOf(cells), { columns: { v: type }, ...options });

describe('numbers', () => {
  test.each([
    [
      ['1,234', '2,5'],
      [1.234, 2.5],
    ],
    [
      ['1,234', '2.5'],
      [1234, 2.5],
    ],
    [
      ['1.234', '1.234.567'],
      [1234, 1234567],
    ],
    [
      ['1,234', '0,125'],
      [1.234, 0.125],
    ],
    [
      ['1.5', '1,5'],
      [1.5, 1.5],
    ],
    [
      ['12,34,567.5', '1\u00A0234', '+.5', '5.', '1.5E-3', '007', '-0'],
      [1234567.5, 1234, 0.5, 5, 0.0015, 7, -0],
    ],
    [
      ['NaN', '-inf', 'Infinity', '9007199254740992'],
      [Number.NaN, -Infinity, Infinity, 2 ** 53],
    ],
    [
      ['1 234,567', '－１２'],
      [1234.567, -12],
    ],
    [['', 'NA', '#N/A', 'null', '\\N'], Array(5).fill(undefined)],
  ])('%j', async (cells, values) => expect(await read('number?', cells)).toEqual(values));

  test.each([[['1,234']], [['1.234']], [['1.5', '1,5', '1,234']]])(
    '%j is ambiguous, even with onError',
    async (cells) => {
      const error = await refusal('number', cells, { onError() {} });
      expect(error).toMatchObject({ code: 'FILE_AMBIGUOUS', message: expect.stringContaining("decimal: ','") });
    },
  );

  test('decimal settles it, and is then held to', async () => {
    expect(await read('number', ['1,234', '1.234'], { decimal: ',' })).toEqual([1.234, 1234]);
    expect(await read('number', ['1,234', '1.234'], { decimal: '.' })).toEqual([1234, 1.234]);
    expect((await refusal('number', ['1,5'], { decimal: '.' })).message).toContain("pass decimal: ','");
  });

  test('between commas, 1.234 is a fraction and "1,234" is still ambiguous', async () => {
    const options = { columns: { v: 'number' } };
    expect(await readCsv('id,v\n0,1.234\n', options)).toEqual([{ v: 1.234 }]);
    expect((await csvError('id,v\n0,"1,234"\n', options)).code).toBe('FILE_AMBIGUOUS');
  });

  test.each([
    '0x10',
    '2²',
    '12abc',
    '5%',
    '5 PCS',
    '5 CR',
    '50¢',
    '$5 €',
    '-$-5',
    '-',
    '.',
    '1,23,4',
    '1 2',
    '--1',
    '(-1)',
    '#DIV/0!',
    '1e999',
    '9007199254740993',
  ])('%s is refused', async (value) =>
    expect(await refusal('number?', [value])).toMatchObject({ code: 'FILE_ROW', value }),
  );

  test('the fast path agrees with the definition', () => {
    const digits = fc.stringMatching(/^[0-9]{0,19}$/, { size: 'max' });
    const text = fc.tuple(fc.constantFrom('', '-'), digits, fc.constantFrom('', '.', ','), digits);
    let taken = 0;
    fc.assert(
      fc.property(text, fc.constantFrom('.', ',', 'likely .', undefined), (parts, style) => {
        const fast = readPlainNumber(parts.join(''), style?.at(-1).charCodeAt(0) ?? -1);
        if (Number.isNaN(fast)) return;
        taken++;
        expect(fast).toBe(readNumber(parts.join(''), style));
      }),
      { seed: 6, numRuns: 3000 },
    );
    expect(taken).toBeGreaterThan(300);
  });

  test('bigints keep every digit', async () => {
    expect(await read('bigint', ['9007199254740993', '-1,234,567', '12.0'])).toEqual([
      9007199254740993n,
      -1234567n,
      12n,
    ]);
    for (const cell of ['1.5', '1.2E+18']) expect((await refusal('bigint', [cell])).code).toBe('FILE_ROW');
  });
});

describe('dates', () => {
  test.each([
    ...[
      '2024-01-31',
      '2024/1/31',
      '31.01.2024',
      '1/31/2024',
      '31-Jan-2024',
      'Jan 31 2024',
      'January 31st, 2024',
      '20240131',
    ].map((cell) => [cell, '2024-01-31T00:00Z']),
    ['2024-01-31 14:05', '2024-01-31T14:05Z'],
    ['2024-01-31T14:05:06.789+02:00', '2024-01-31T12:05:06.789Z'],
    ['2024-01-31 14:05:06 UTC', '2024-01-31T14:05:06Z'],
    ['1/31/2024 2:05 PM', '2024-01-31T14:05Z'],
    ['1/31/2024, 12:05:06\u202Fam', '2024-01-31T00:05:06Z'],
    ['Wed, 31 Jan 2024 14:05:06 -0500', '2024-01-31T19:05:06Z'],
    ['04/04/2024', '2024-04-04T00:00Z'],
  ])('%s', async (cell, iso) => expect(await read('date', [cell])).toEqual([new Date(iso)]));

  test.each([
    [['03/04/2024', '13/04/2024'], undefined, '2024-04-03'],
    [['03/04/2024', '04/13/2024'], undefined, '2024-03-04'],
    [['03/04/2024'], 'DD/MM/YYYY', '2024-04-03'],
    [['03/04/69'], 'M/d/yy h:mm a', '1969-03-04'],
    [['03-04-05'], 'YMD', '2003-04-05'],
    [['3-Apr-24'], 'DD-MMM-YY', '2024-04-03'],
    [['03042024'], 'DDMMYYYY', '2024-04-03'],
    [['45322,5'], 'excel', '2024-01-31T12:00Z'],
  ])('%j with the format %s', async (cells, dateFormat, iso) => {
    expect((await read('date', cells, { dateFormat }))[0]).toEqual(new Date(iso));
  });

  test.each([[['03/04/2024']], [['31/01/24']], [['13/01/2024', '01/13/2024', '03/04/2024']]])(
    '%j is ambiguous',
    async (cells) => {
      const error = await refusal('date', cells);
      expect(error).toMatchObject({ code: 'FILE_AMBIGUOUS', message: expect.stringContaining('dateFormat') });
    },
  );

  test.each([
    '2023-02-29',
    '31/04/2024',
    '2024-01-31 25:00',
    '1/31/2024 13:00 PM',
    '1/31/2024 1:00 EST',
    '45322',
    '1 Foo 2024',
  ])('%s is refused', async (value) =>
    expect(await refusal('date', [value])).toMatchObject({ code: 'FILE_ROW', value }),
  );

  test('a date against the given order is refused', async () => {
    expect((await refusal('date', ['01/13/2024'], { dateFormat: 'DMY' })).code).toBe('FILE_ROW');
  });

  test('the fast path agrees with the definition', () => {
    const two = (max) => fc.nat(max).map((value) => String(value).padStart(2, '0'));
    const day = fc
      .tuple(fc.constantFrom('0000', '0049', '1900', '2024'), two(13), two(32))
      .map((parts) => parts.join('-'));
    const time = fc.tuple(two(24), two(60), two(60)).map((parts) => `T${parts.join(':')}`);
    let taken = 0;
    fc.assert(
      fc.property(day, fc.option(time, { nil: '' }), fc.constantFrom('', 'Z', '.007Z'), (...parts) => {
        const fast = readPlainDate(parts.join(''));
        if (fast === undefined) return;
        taken++;
        expect(fast).toEqual(readDate(parts.join(''), { format: undefined, isGiven: false }));
      }),
      { seed: 6, numRuns: 1000 },
    );
    expect(taken).toBeGreaterThan(100);
  });

  test('equal cells give dates of their own', async () => {
    const [first, second] = await read('date', ['2024-01-31', '2024-01-31']);
    expect(second).toEqual(first);
    expect(second).not.toBe(first);
  });
});

test('booleans', async () => {
  expect(await read('boolean', ['TRUE', 'Yes', 'y', '1', 'WAHR'])).toEqual(Array(5).fill(true));
  expect(await read('boolean', ['False', 'NO', 'f', '0', 'faux'])).toEqual(Array(5).fill(false));
  expect((await refusal('boolean', ['2'])).code).toBe('FILE_ROW');
});

test('text is missing only when it is empty and may be', async () => {
  expect(await read('string?', ['', 'NA', '007'])).toEqual([undefined, 'NA', '007']);
  expect(await read('string', [''])).toEqual(['']);
});
